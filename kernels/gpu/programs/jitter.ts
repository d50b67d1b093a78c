import { HOPELESS } from '../../jitter/pattern.js';
import { logLikelihood, sellUp, stepped } from './cells.js';
import { ANCHORS, BOOKINGS, LOWEST, MARKUP, OPEN, type Thread, WEIGHTLESS } from './layout.js';

/* The device's part of ../../jitter/plan.ts. The sets of weights are those of ../../jitter/pattern.ts. */

/** For each particle and slice: the log-likelihood of the slice's bookings. */
export function sliceLikelihoods(
  this: Thread,
  particles: number[][],
  table: number[][],
  classes: number,
  cells: number,
  anchors: number,
): number {
  const particle = this.thread.x;
  const row = cells + this.thread.y;
  let elasticity = 0;
  for (let anchor = 0; anchor < 3; anchor++)
    elasticity += table[row][ANCHORS + anchor] * particles[anchors + anchor][particle];
  let sum = 0;
  for (let fareClass = 0; fareClass < classes; fareClass++) {
    const cell = this.thread.y * classes + fareClass;
    const sensitive =
      table[cell][LOWEST] * sellUp(elasticity, table[cell][MARKUP]) * particles[row][particle];
    sum += logLikelihood(table[cell][BOOKINGS], table[cell][OPEN] * particles[cell][particle] + sensitive);
  }
  return sum;
}

/** For each particle: its log weight without the likelihood of the first `slices`. */
export function removeLikelihoods(
  this: Thread,
  logWeights: number[],
  likelihoods: number[][],
  slices: number,
): number {
  let sum = 0;
  for (let slice = 0; slice < slices; slice++) sum += likelihoods[slice][this.thread.x];
  return logWeights[this.thread.x] - sum;
}

/** For each particle and set: its log weight. Sets past the first `slices` keep no likelihood. */
export function setLogWeights(
  this: Thread,
  logWeights: number[],
  bare: number[],
  likelihoods: number[][],
  slices: number,
): number {
  const particle = this.thread.x;
  if (this.thread.y === 0 || logWeights[particle] <= HOPELESS) return logWeights[particle];
  const slice = this.thread.y - 1;
  if (slice >= slices) return bare[particle];
  return bare[particle] + likelihoods[slice][particle];
}

/** For each row and lane: the largest of every `lanes`-th value. */
export function laneMaxima(this: Thread, values: number[][], count: number, lanes: number): number {
  let largest = WEIGHTLESS;
  for (let at = this.thread.x; at < count; at += lanes)
    largest = Math.max(largest, values[this.thread.y][at]);
  return largest;
}

export function rowMaxima(this: Thread, values: number[][], count: number): number {
  let largest = WEIGHTLESS;
  for (let at = 0; at < count; at++) largest = Math.max(largest, values[this.thread.x][at]);
  return largest;
}

export function setWeights(this: Thread, logWeights: number[][], largest: number[]): number {
  const logWeight = logWeights[this.thread.y][this.thread.x];
  const shifted = logWeight - largest[this.thread.y];
  return logWeight > WEIGHTLESS / 2 && shifted > -40 ? Math.exp(shifted) : 0;
}

export function centreRoots(this: Thread, particles: number[][], centres: number[], levels: number): number {
  const value = particles[this.thread.y][this.thread.x];
  return (this.thread.y < levels ? Math.sqrt(value) : value) - centres[this.thread.y];
}

/** For each of `terms` after `skipped`, and each lane: its sum over every `lanes`-th particle. A negative index stands for 1. */
export function laneSums(
  this: Thread,
  distances: number[][],
  weights: number[][],
  terms: number[][],
  skipped: number,
  count: number,
  lanes: number,
): number {
  const term = skipped + this.thread.y;
  const set = terms[term][0];
  const first = terms[term][1];
  const second = terms[term][2];
  let sum = 0;
  for (let particle = this.thread.x; particle < count; particle += lanes) {
    let product = 1;
    if (set >= 0) product = weights[set][particle];
    if (first >= 0) product *= distances[first][particle];
    if (second >= 0) product *= distances[second][particle];
    sum += product;
  }
  return sum;
}

export function rowSums(this: Thread, values: number[][], count: number): number {
  let sum = 0;
  for (let at = 0; at < count; at++) sum += values[this.thread.x][at];
  return sum;
}

/** The planned move. Each of `rows` is an offset and a range of `entries`. Neighbours take opposite draws. */
export function moveRoots(
  this: Thread,
  particles: number[][],
  noise: number[][],
  rows: number[][],
  entries: number[][],
  kept: number,
  levels: number,
): number {
  const particle = this.thread.x;
  const pair = Math.floor(0.5 * particle + 0.25);
  const end = rows[this.thread.y][2];
  let step = 0;
  for (let entry = rows[this.thread.y][1]; entry < end; entry += 1) {
    const column = entries[entry][0];
    step += entries[entry][1] * noise[column][pair];
  }
  if (particle > 2 * pair) step = -step;
  const value = particles[this.thread.y][particle];
  return kept * (this.thread.y < levels ? Math.sqrt(value) : value) + rows[this.thread.y][0] + step;
}

export function correctRoots(
  this: Thread,
  moved: number[][],
  correction: number[][],
  levels: number,
): number {
  let value = moved[this.thread.y][this.thread.x] + correction[this.thread.y][0];
  for (let anchor = 0; anchor < 3; anchor++)
    value += correction[this.thread.y][1 + anchor] * moved[levels + anchor][this.thread.x];
  return stepped(0, this.thread.y < levels ? value : 1, value);
}
