import { Cloud } from './cloud';
import { FLOOR, add, all, atLeast, minus, mul, plus, stored, sub } from './lanes';
import { setVector, splatAt, vectorAt } from './memory';
import { fillNormals } from './normals';
import { logLikelihood, logLikelihoodBySlice } from './particle-likelihood';
import { propose } from './proposal';
import { DRIFT, FACTORS } from './random';
import { copyParticle } from './resampling';
import { setsAt } from './slice-weights';
import { BLOCK_GROUPS } from './swarm';
import { addLogWeights } from './weights';

/** Moves a block's particles along the common factor number `factor`, which is in `vector`, each by a draw of its own. */
export function addFactor(cloud: Cloud, block: i32, step: i32, factor: i32): void {
  const loadings = cloud.vector;
  for (let group = block * BLOCK_GROUPS; group < cloud.endOf(block); group++) {
    const at = cloud.groupAt(group);
    fillNormals(cloud, group, step, FACTORS + factor, cloud.noise, 1);
    const draw = vectorAt(cloud.noise, 0);
    for (let index = 0; index < cloud.size; index++) {
      setVector(at, index, atLeast(stored(FLOOR), plus(vectorAt(at, index), splatAt(loadings, index), draw)));
    }
  }
}

/** Takes the step of `count` parameters from `first` on. Returns minus their expected independent bookings. */
function applyStep(cloud: Cloud, group: usize, step: usize, first: i32, count: i32): v128 {
  let sd = cloud.sd + <usize>first * 4;
  let open = cloud.open + <usize>first * 4;
  group += <usize>first * 16;
  step += <usize>first * 16;
  const floor = stored(FLOOR);
  const end = group + <usize>count * 16;
  let sum = all(0);
  for (; group + 48 < end; sd += 16, open += 16, group += 64, step += 64) {
    const a = atLeast(floor, plus(v128.load(group), v128.load32_splat(sd), v128.load(step)));
    v128.store(group, a);
    const b = atLeast(floor, plus(v128.load(group, 16), v128.load32_splat(sd, 4), v128.load(step, 16)));
    v128.store(group, b, 16);
    const two = plus(mul(v128.load32_splat(open), a), v128.load32_splat(open, 4), b);
    const c = atLeast(floor, plus(v128.load(group, 32), v128.load32_splat(sd, 8), v128.load(step, 32)));
    v128.store(group, c, 32);
    const d = atLeast(floor, plus(v128.load(group, 48), v128.load32_splat(sd, 12), v128.load(step, 48)));
    v128.store(group, d, 48);
    sum = sub(sum, plus(plus(two, v128.load32_splat(open, 8), c), v128.load32_splat(open, 12), d));
  }
  for (; group < end; sd += 4, open += 4, group += 16, step += 16) {
    const value = atLeast(floor, plus(v128.load(group), stored(sd), v128.load(step)));
    v128.store(group, value);
    sum = minus(sum, stored(open), value);
  }
  return sum;
}

/** Takes a group's step, and returns its log-likelihood. Each slice's share stays in `sets` for jitter. */
function stepBySlice(cloud: Cloud, group: usize, step: usize, plainCount: i32, sets: usize): v128 {
  const classes = cloud.classes;
  const slices = cloud.slices;
  for (let slice = 0; slice < slices; slice++)
    setVector(sets, slice + 1, inline.always(applyStep(cloud, group, step, slice * classes, classes)));
  applyStep(cloud, group, step, slices * classes, slices + 3);
  return logLikelihoodBySlice(cloud, group, plainCount, sets);
}

function negate(at: usize, count: i32): void {
  for (const end = at + <usize>count * 16; at < end; at += 32) {
    v128.store(at, f32x4.neg(v128.load(at)));
    v128.store(at, f32x4.neg(v128.load(at, 16)), 16);
  }
}

/**
 * One departure for every particle of a block: move it, and multiply its weight by the ratio of eq. 23.
 *
 * Groups share their normal draws z. Group k of the first `shifts` takes z[i + k] for parameter i, and as many more take
 * the opposites. Each particle's draws are still independent, which is all that its weight assumes. Jitter estimates
 * covariances from the particles and spends little of its time on these draws, so it shares fewer.
 */
export function moveParticles(
  cloud: Cloud,
  block: i32,
  plainCount: i32,
  guided: bool,
  bySlice: bool,
  step: i32,
): void {
  const shifts = bySlice ? 2 : 8;
  cloud.isWarm = false;
  // Newton's method goes on until all four lanes have converged, so lanes past the last particle must have no history.
  for (let lane = cloud.count; lane < 4 * cloud.endOf(block); lane++)
    copyParticle(cloud.particleAt(cloud.count - 1), cloud.particleAt(lane), <usize>cloud.size * 16);
  for (let group = block * BLOCK_GROUPS; group < cloud.endOf(block); group++) {
    const at = cloud.groupAt(group);
    const turn = group & (2 * shifts - 1);
    if (turn == 0) fillNormals(cloud, group, step, DRIFT, cloud.noise, cloud.size + shifts - 1);
    if (turn == shifts) negate(cloud.noise, cloud.size + shifts - 1);
    const noise = cloud.noise + <usize>(group & (shifts - 1)) * 16;
    const correction = guided ? propose(cloud, at, noise, plainCount) : all(0);
    const taken = guided ? cloud.step : noise;
    const likelihood = bySlice
      ? stepBySlice(cloud, at, taken, plainCount, setsAt(cloud, group))
      : add(applyStep(cloud, at, taken, 0, cloud.size), logLikelihood(cloud, at, plainCount));
    addLogWeights(cloud, group, add(correction, likelihood));
  }
}
