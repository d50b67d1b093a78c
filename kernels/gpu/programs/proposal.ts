import { held, leftWeight, limitElasticity, ownStep, sellUp, stepped, stepToFloor } from './cells.js';
import {
  ANCHORS,
  BOOKINGS,
  CONVERGED,
  END_MIXED,
  FIRST_MIXED,
  LEAST_PIVOT,
  LOWEST,
  MARKUP,
  MAX_ITERATIONS,
  OPEN,
  SD,
  SOUND,
  STEEPEST,
  type Thread,
} from './layout.js';
import { normal } from './random.js';

/*
 * The mode and Hessian of eqs. 25–27 without arrays. Given its volume and elasticity, a cell's mode has a closed form;
 * given the elasticities, a volume's mode is a search in one dimension. That leaves three unknowns for a particle.
 */

/**
 * For each particle and slice, given the elasticities' steps: the step to the volume's mode, its width there, and the
 * slope and curvature that remain for the slice's elasticity. `atMode` replaces the slope, which is then of no use,
 * by how far the volume falls as the elasticity rises.
 */
export function solveSlices(
  this: Thread,
  particles: number[][],
  table: number[][],
  elasticitySteps: number[][],
  cells: number,
  anchors: number,
  atMode: boolean,
): number[] {
  const particle = this.thread.x;
  const row = cells + this.thread.y;
  const sd = table[row][SD];
  let elasticity = 0;
  for (let anchor = 0; anchor < 3; anchor++) {
    const at = anchors + anchor;
    elasticity +=
      table[row][ANCHORS + anchor] *
      stepped(particles[at][particle], table[at][SD], elasticitySteps[particle][anchor]);
  }

  let step = 0;
  let pivot = 1;
  let cross = 0;
  let slope = 0;
  let curvature = 0;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const volume = stepped(particles[row][particle], sd, step);
    let volumeSlope = -step;
    pivot = 1;
    cross = 0;
    slope = 0;
    curvature = 0;
    for (let cell = table[row][FIRST_MIXED]; cell < table[row][END_MIXED]; cell += 1) {
      const markup = table[cell][MARKUP];
      const open = table[cell][OPEN];
      const bookings = table[cell][BOOKINGS];
      const ownSd = table[cell][SD];
      const own = particles[cell][particle];
      const share = held(table[cell][LOWEST] * sellUp(elasticity, markup));
      const sensitive = held(share * volume);
      const rate = sensitive + open * stepped(own, ownSd, ownStep(own, ownSd, open, bookings, sensitive));
      const residual = held(bookings / Math.max(rate, 1e-15) - 1);
      const left = leftWeight(bookings, rate, open * ownSd);
      const byVolume = held(share * sd);
      const byElasticity = held(-markup * sensitive);
      const bend = held(left * byElasticity + residual * markup);
      volumeSlope += residual * byVolume;
      pivot += held(left * byVolume) * byVolume;
      cross += bend * byVolume;
      slope += residual * byElasticity;
      curvature += bend * byElasticity;
    }
    const change = held(Math.max(volumeSlope / pivot, 0.9 * stepToFloor(volume, sd)));
    step += change;
    slope -= held(cross) * change;
    if (Math.abs(change) < CONVERGED) break;
  }
  // Where a wild particle takes the search out of bounds, the slice takes the prior's step.
  if (Math.abs(step) + pivot + Math.abs(cross) + Math.abs(slope) + Math.abs(curvature) >= SOUND)
    return [0, 1, 0, 0];
  const coupling = cross / pivot;
  return [step, 1 / Math.sqrt(pivot), atMode ? coupling : slope, held(curvature - coupling * cross)];
}

/**
 * For each particle, the elasticities' steps after one more step of Newton's method. `atMode` gives a draw around
 * them instead, and the log of its prior density over its proposal density. Without slices that is a draw from the prior.
 */
export function solveElasticities(
  this: Thread,
  particles: number[][],
  table: number[][],
  elasticitySteps: number[][],
  solved: number[][][],
  cells: number,
  slices: number,
  anchors: number,
  atMode: boolean,
  key0: number,
  key1: number,
): number[] {
  const particle = this.thread.x;
  const step0 = elasticitySteps[particle][0];
  const step1 = elasticitySteps[particle][1];
  const step2 = elasticitySteps[particle][2];
  const sd0 = table[anchors][SD];
  const sd1 = table[anchors + 1][SD];
  const sd2 = table[anchors + 2][SD];
  let slope0 = -step0;
  let slope1 = -step1;
  let slope2 = -step2;
  let h00 = 1;
  let h10 = 0;
  let h11 = 1;
  let h20 = 0;
  let h21 = 0;
  let h22 = 1;
  for (let slice = 0; slice < slices; slice++) {
    const by0 = table[cells + slice][ANCHORS] * sd0;
    const by1 = table[cells + slice][ANCHORS + 1] * sd1;
    const by2 = table[cells + slice][ANCHORS + 2] * sd2;
    let slope = solved[slice][particle][2];
    let curvature = solved[slice][particle][3];
    const reach = Math.abs(by0) + Math.abs(by1) + Math.abs(by2);
    // A slice so wild is left out. The proposal then aims less well, and its weight allows for that.
    if ((Math.abs(slope) + held(Math.abs(curvature) * reach)) * reach * slices > STEEPEST) {
      slope = 0;
      curvature = 0;
    }
    slope0 += slope * by0;
    slope1 += slope * by1;
    slope2 += slope * by2;
    h00 += curvature * by0 * by0;
    h10 += curvature * by1 * by0;
    h11 += curvature * by1 * by1;
    h20 += curvature * by2 * by0;
    h21 += curvature * by2 * by1;
    h22 += curvature * by2 * by2;
  }

  // The Hessian as LDLᵀ.
  const pivot0 = Math.max(LEAST_PIVOT, h00);
  const l10 = h10 / pivot0;
  const l20 = h20 / pivot0;
  const pivot1 = Math.max(LEAST_PIVOT, h11 - l10 * h10);
  const l21 = (h21 - l20 * h10) / pivot1;
  const pivot2 = Math.max(LEAST_PIVOT, h22 - l20 * h20 - l21 * (l21 * pivot1));

  if (atMode) {
    const noise0 = normal(key0, key1, particle, anchors);
    const noise1 = normal(key0, key1, particle, anchors + 1);
    const noise2 = normal(key0, key1, particle, anchors + 2);
    const away2 = noise2 / Math.sqrt(pivot2);
    const away1 = noise1 / Math.sqrt(pivot1) - l21 * away2;
    const drawn0 = held(step0 + noise0 / Math.sqrt(pivot0) - l10 * away1 - l20 * away2);
    const drawn1 = held(step1 + away1);
    const drawn2 = held(step2 + away2);
    const squares =
      noise0 * noise0 +
      noise1 * noise1 +
      noise2 * noise2 -
      drawn0 * drawn0 -
      drawn1 * drawn1 -
      drawn2 * drawn2;
    return [drawn0, drawn1, drawn2, 0.5 * (squares - Math.log(pivot0 * pivot1) - Math.log(pivot2))];
  }

  slope1 -= l10 * slope0;
  const change2 = held((slope2 - l20 * slope0 - l21 * slope1) / pivot2);
  const change1 = held(slope1 / pivot1 - l21 * change2);
  const change0 = held(slope0 / pivot0 - l10 * change1 - l20 * change2);
  return [
    step0 + limitElasticity(change0, stepped(particles[anchors][particle], sd0, step0), sd0),
    step1 + limitElasticity(change1, stepped(particles[anchors + 1][particle], sd1, step1), sd1),
    step2 + limitElasticity(change2, stepped(particles[anchors + 2][particle], sd2, step2), sd2),
    0,
  ];
}
