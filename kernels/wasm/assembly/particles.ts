import { Cloud } from './cloud';
import { FLOOR, add, all, atLeast, minus, plus, stored } from './lanes';
import { intAt, setVector, splatAt, vectorAt } from './memory';
import { fillNormals } from './normals';
import { logLikelihood, logLikelihoodBySlice } from './particle-likelihood';
import { propose } from './proposal';
import { DRIFT, FACTORS, threefry } from './random';
import { setsAt } from './slice-weights';
import { addLogWeights } from './weights';

/** Draws the first particles. Row i of the packed lower triangle `root` is zero before column `firsts[i]`. */
export function drawParticles(cloud: Cloud, mean: usize, root: usize, firsts: usize): void {
  const noise = cloud.noise;
  const size = cloud.size;
  for (let group = 0; group < cloud.groups; group++) {
    threefry(cloud.key0, cloud.key1, group, 0, DRIFT);
    fillNormals(noise, size);
    for (let index = 0, row = root; index < size; row += <usize>++index * 4) {
      let a = splatAt(mean, index);
      let b = all(0);
      let c = b;
      let d = b;
      let column = intAt(firsts, index);
      for (; column + 3 <= index; column += 4) {
        const entries = row + <usize>column * 4;
        const draws = noise + <usize>column * 16;
        a = plus(a, v128.load32_splat(entries), v128.load(draws));
        b = plus(b, v128.load32_splat(entries, 4), v128.load(draws, 16));
        c = plus(c, v128.load32_splat(entries, 8), v128.load(draws, 32));
        d = plus(d, v128.load32_splat(entries, 12), v128.load(draws, 48));
      }
      for (; column <= index; column++) a = plus(a, splatAt(row, column), vectorAt(noise, column));
      setVector(cloud.groupAt(group), index, atLeast(stored(FLOOR), add(add(a, b), add(c, d))));
    }
  }
}

/** Moves every particle along the common factor number `factor`, by a draw of its own. */
export function addFactor(cloud: Cloud, loadings: usize, step: i32, factor: i32): void {
  for (let group = 0; group < cloud.groups; group++) {
    const at = cloud.groupAt(group);
    threefry(cloud.key0, cloud.key1, group, step, FACTORS + factor);
    fillNormals(cloud.noise, 1);
    const draw = vectorAt(cloud.noise, 0);
    for (let index = 0; index < cloud.size; index++) {
      setVector(at, index, atLeast(stored(FLOOR), plus(vectorAt(at, index), splatAt(loadings, index), draw)));
    }
  }
}

/** Takes the step, four parameters to a turn. Returns minus the expected independent bookings, the likelihood's linear part. */
function applyStep(cloud: Cloud, group: usize, step: usize): v128 {
  let sd = cloud.sd;
  let open = cloud.open;
  const floor = stored(FLOOR);
  const end = group + <usize>cloud.size * 16;
  let sum = all(0);
  for (; group + 48 < end; sd += 16, open += 16, group += 64, step += 64) {
    const a = atLeast(floor, plus(v128.load(group), v128.load32_splat(sd), v128.load(step)));
    v128.store(group, a);
    sum = minus(sum, v128.load32_splat(open), a);
    const b = atLeast(floor, plus(v128.load(group, 16), v128.load32_splat(sd, 4), v128.load(step, 16)));
    v128.store(group, b, 16);
    sum = minus(sum, v128.load32_splat(open, 4), b);
    const c = atLeast(floor, plus(v128.load(group, 32), v128.load32_splat(sd, 8), v128.load(step, 32)));
    v128.store(group, c, 32);
    sum = minus(sum, v128.load32_splat(open, 8), c);
    const d = atLeast(floor, plus(v128.load(group, 48), v128.load32_splat(sd, 12), v128.load(step, 48)));
    v128.store(group, d, 48);
    sum = minus(sum, v128.load32_splat(open, 12), d);
  }
  for (; group < end; sd += 4, open += 4, group += 16, step += 16) {
    const value = atLeast(floor, plus(v128.load(group), stored(sd), v128.load(step)));
    v128.store(group, value);
    sum = minus(sum, stored(open), value);
  }
  return sum;
}

/** One departure for every particle: move it, and multiply its weight by the ratio of eq. 23. */
export function moveParticles(cloud: Cloud, plainCount: i32, guided: bool, bySlice: bool, step: i32): void {
  for (let group = 0; group < cloud.groups; group++) {
    const at = cloud.groupAt(group);
    threefry(cloud.key0, cloud.key1, group, step, DRIFT);
    fillNormals(cloud.noise, cloud.size);
    const correction = guided ? propose(cloud, at, plainCount) : all(0);
    const linear = applyStep(cloud, at, guided ? cloud.step : cloud.noise);
    const likelihood = bySlice
      ? logLikelihoodBySlice(cloud, at, plainCount, setsAt(cloud, group))
      : add(linear, logLikelihood(cloud, at, plainCount));
    addLogWeights(cloud, group, add(correction, likelihood));
  }
}
