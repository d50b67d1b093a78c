import { add, all, exp, mul, plus, sub, total } from './lanes';
import { doubleAt, pairAt, setDouble, setPair, setVector, splatAt, vectorAt } from './memory';
import { BLOCK_GROUPS, Swarm } from './swarm';

export function addLogWeights(swarm: Swarm, group: i32, terms: v128): void {
  const logWeights = swarm.logWeights;
  const high = f64x2.promote_low_f32x4(f32x4.shuffle(terms, terms, 2, 3, 2, 3));
  setPair(logWeights, 4 * group, f64x2.add(pairAt(logWeights, 4 * group), f64x2.promote_low_f32x4(terms)));
  setPair(logWeights, 4 * group + 2, f64x2.add(pairAt(logWeights, 4 * group + 2), high));
}

export function logWeightsOf(swarm: Swarm, group: i32): v128 {
  const low = f32x4.demote_f64x2_zero(pairAt(swarm.logWeights, 4 * group));
  return f32x4.shuffle(low, f32x4.demote_f64x2_zero(pairAt(swarm.logWeights, 4 * group + 2)), 0, 1, 4, 5);
}

/**
 * Shifts the log weights so that the largest is 0, and writes their exponentials. A weight that is not a number
 * counts as none; when no weight is left, all are equal. The heaviest particle becomes the centre.
 */
export function normalizeWeights(swarm: Swarm): void {
  const logWeights = swarm.logWeights;
  const count = swarm.count;
  let largest = -Infinity;
  let heaviest = 0;
  for (let index = 0; index < count; index++) {
    const value = doubleAt(logWeights, index);
    if (value > largest && value < Infinity) {
      largest = value;
      heaviest = index;
    }
  }
  for (let index = 0; index < 4 * swarm.groups; index++) {
    const shifted = largest == -Infinity ? 0 : doubleAt(logWeights, index) - largest;
    setDouble(logWeights, index, index < count && shifted <= 0 ? shifted : -Infinity);
  }
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let group = 0; group < swarm.groups; group++) {
    const four = logWeightsOf(swarm, group);
    const weight = v128.and(exp(four), f32x4.gt(four, all(-40)));
    setVector(swarm.weights, group, weight);
    sum += total(weight);
    squares += total(mul(weight, weight));
  }
  setDouble(swarm.weightSums, 0, sum);
  setDouble(swarm.weightSums, 1, squares);
  setDouble(swarm.weightSums, 2, largest);
  for (let index = 0; index < swarm.size; index++)
    setVector(swarm.centres, index, splatAt(swarm.particleAt(heaviest), 4 * index));
}

/** A group's weights, and none for one past the end. */
function weightsOf(swarm: Swarm, group: i32, end: i32): v128 {
  return group < end ? vectorAt(swarm.weights, group) : all(0);
}

/** A group's values. Those without any weight may have run away, so the centres stand in for them. */
function valuesOf(swarm: Swarm, group: i32, weights: v128): usize {
  return v128.any_true(weights) ? swarm.groupAt(group) : swarm.centres;
}

/** Adds to the partial sums. With four groups to a pass, the sums are loaded and stored a quarter as often. */
export function addFourGroups(swarm: Swarm, group: i32, end: i32): void {
  const bytes = <usize>swarm.size * 16;
  const centres = swarm.centres;
  const firstSums = swarm.partialSums;
  const secondSums = firstSums + bytes;
  const weights0 = weightsOf(swarm, group, end);
  const weights1 = weightsOf(swarm, group + 1, end);
  const weights2 = weightsOf(swarm, group + 2, end);
  const weights3 = weightsOf(swarm, group + 3, end);
  const values0 = valuesOf(swarm, group, weights0);
  const values1 = valuesOf(swarm, group + 1, weights1);
  const values2 = valuesOf(swarm, group + 2, weights2);
  const values3 = valuesOf(swarm, group + 3, weights3);
  for (let at: usize = 0; at < bytes; at += 16) {
    const centre = v128.load(centres + at);
    const distance0 = sub(v128.load(values0 + at), centre);
    const distance1 = sub(v128.load(values1 + at), centre);
    const distance2 = sub(v128.load(values2 + at), centre);
    const distance3 = sub(v128.load(values3 + at), centre);
    const weighted0 = mul(weights0, distance0);
    const weighted1 = mul(weights1, distance1);
    const weighted2 = mul(weights2, distance2);
    const weighted3 = mul(weights3, distance3);
    const first = add(add(v128.load(firstSums + at), weighted0), weighted1);
    v128.store(firstSums + at, add(add(first, weighted2), weighted3));
    const second = plus(plus(v128.load(secondSums + at), weighted0, distance0), weighted1, distance1);
    v128.store(secondSums + at, plus(plus(second, weighted2, distance2), weighted3, distance3));
  }
}

/** Moves `count` partial sums over to doubles, and leaves them at 0. */
export function flushSums(partial: usize, out: usize, count: i32): void {
  for (let at = 0; at < count; at++) setDouble(out, at, total(vectorAt(partial, at)));
  memory.fill(partial, 0, <usize>count * 16);
}

export function flushMoments(swarm: Swarm, block: i32): void {
  flushSums(swarm.partialSums, swarm.blockMoments + <usize>block * <usize>swarm.size * 16, 2 * swarm.size);
}

/** Fills in a block's share of `blockMoments`. */
export function sumMoments(swarm: Swarm, block: i32): void {
  const end = swarm.endOf(block);
  for (let group = block * BLOCK_GROUPS; group < end; group += 4) addFourGroups(swarm, group, end);
  flushMoments(swarm, block);
}
