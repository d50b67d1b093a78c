import { held, leftWeight, logLikelihood, ownStep, sellUp, stepped } from './cells.js';
import { ANCHORS, BOOKINGS, LOWEST, MARKUP, OPEN, SD, SLICE, type Thread, WEIGHTLESS } from './layout.js';
import { normal } from './random.js';

export function drawNoise(this: Thread, key0: number, key1: number): number {
  return normal(key0, key1, this.thread.x, this.thread.y);
}

/**
 * The first particles. Each of `rows` is a mean and a range of the root's `entries`, each a column and a value. A row
 * whose range is negative belongs to another launch, and stays as it is.
 */
export function colourNoise(
  this: Thread,
  particles: number[][],
  noise: number[][],
  rows: number[][],
  entries: number[][],
): number {
  if (rows[this.thread.y][2] < 0) return particles[this.thread.y][this.thread.x];
  const end = rows[this.thread.y][2];
  let sum = 0;
  for (let entry = rows[this.thread.y][1]; entry < end; entry += 1) {
    const column = entries[entry][0];
    sum += entries[entry][1] * noise[column][this.thread.x];
  }
  return stepped(rows[this.thread.y][0], 1, sum);
}

export function addFactor(
  this: Thread,
  particles: number[][],
  loadings: number[],
  key0: number,
  key1: number,
): number {
  const draw = normal(key0, key1, this.thread.x, 0);
  return stepped(particles[this.thread.y][this.thread.x], loadings[this.thread.y], draw);
}

/**
 * For each parameter of each particle: its new value, and its term of the log of eq. 23, likelihood included.
 * `modes` and `draws` hold the elasticities' steps, and `solved` the slices at those modes when `guided`.
 */
export function moveAndWeigh(
  this: Thread,
  particles: number[][],
  table: number[][],
  modes: number[][],
  draws: number[][],
  solved: number[][][],
  cells: number,
  anchors: number,
  guided: boolean,
  key0: number,
  key1: number,
): number[] {
  const particle = this.thread.x;
  const row = this.thread.y;
  const value = particles[row][particle];
  const sd = table[row][SD];
  if (row >= anchors)
    return [stepped(value, sd, draws[particle][row - anchors]), row > anchors ? 0 : draws[particle][3]];

  const noise = normal(key0, key1, particle, row);
  const open = table[row][OPEN];
  const bookings = table[row][BOOKINGS];
  let step = noise;
  let width = 1;
  // The cell's price-sensitive demand at the mode, its linear change from there to the draw, and its value at the draw.
  let sensitiveAtMode = 0;
  let sensitiveChange = 0;
  let sensitive = 0;

  if (row >= cells || table[row][LOWEST] > 0) {
    const slice = table[row][SLICE];
    const volumeRow = cells + slice;
    let elasticityAtMode = 0;
    let elasticityChange = 0;
    let elasticity = 0;
    for (let anchor = 0; anchor < 3; anchor++) {
      const weight = table[volumeRow][ANCHORS + anchor];
      const before = particles[anchors + anchor][particle];
      const anchorSd = table[anchors + anchor][SD];
      elasticityAtMode += weight * stepped(before, anchorSd, modes[particle][anchor]);
      elasticityChange += weight * anchorSd * (draws[particle][anchor] - modes[particle][anchor]);
      elasticity += weight * stepped(before, anchorSd, draws[particle][anchor]);
    }
    elasticityChange = held(elasticityChange);
    let volumeMode = 0;
    let volumeChange = normal(key0, key1, particle, volumeRow);
    if (guided) {
      volumeMode = solved[slice][particle][0];
      width = solved[slice][particle][1];
      volumeChange = held(width * volumeChange - solved[slice][particle][2] * elasticityChange);
    }
    if (row >= cells) step = volumeMode + volumeChange;
    const volume = particles[volumeRow][particle];
    const volumeSd = table[volumeRow][SD];
    const markup = table[row][MARKUP];
    const share = held(table[row][LOWEST] * sellUp(elasticityAtMode, markup));
    sensitiveAtMode = held(share * stepped(volume, volumeSd, volumeMode));
    sensitiveChange = held(
      held(share * volumeSd) * volumeChange - held(markup * sensitiveAtMode) * elasticityChange,
    );
    sensitive =
      table[row][LOWEST] * sellUp(elasticity, markup) * stepped(volume, volumeSd, volumeMode + volumeChange);
  }

  if (guided && row < cells) {
    const mode = ownStep(value, sd, open, bookings, sensitiveAtMode);
    const rate = Math.max(sensitiveAtMode + open * stepped(value, sd, mode), 1e-15);
    const byOwn = open * sd;
    const reach = held(byOwn / rate);
    width = 1 / Math.sqrt(1 + held(bookings * reach) * reach);
    step = held(mode + width * noise - held(leftWeight(bookings, rate, byOwn) * byOwn) * sensitiveChange);
  }

  const moved = stepped(value, sd, step);
  let term = 0.5 * (noise - step) * (noise + step);
  if (width < 1) term += Math.log(width);
  if (open > 0) term += logLikelihood(bookings, open * moved + sensitive);
  return [moved, term];
}

export function keepValues(this: Thread, moved: number[][][]): number {
  return moved[this.thread.y][this.thread.x][0];
}

export function addTerms(this: Thread, logWeights: number[], moved: number[][][], size: number): number {
  let sum = 0;
  for (let row = 0; row < size; row++) sum += moved[row][this.thread.x][1];
  return Math.max(WEIGHTLESS, sum + logWeights[this.thread.x]);
}
