import { add, all, exp, mul, plus, sub, total } from './lanes';
import { doubleAt, pairAt, setDouble, setPair, setVector, splatAt, vectorAt } from './memory';
import { Swarm } from './swarm';

/** Groups summed in single precision before the sums move to double. */
const GROUPS_PER_SUM = 256;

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
 * counts as none; when no weight is left, all are equal. Returns the heaviest particle.
 */
function normalize(swarm: Swarm): i32 {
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
  return heaviest;
}

/** A group's weights, and none for one past the end. */
function weightsOf(swarm: Swarm, group: i32, end: i32): v128 {
  return group < end ? vectorAt(swarm.weights, group) : all(0);
}

/** A group's values. Those without any weight may have run away, so the centres stand in for them. */
function valuesOf(swarm: Swarm, group: i32, weights: v128): usize {
  return v128.any_true(weights) ? swarm.groupAt(group) : swarm.partialSums;
}

/** Adds to the partial sums. With four groups to a pass, the sums are loaded and stored a quarter as often. */
function addFourGroups(swarm: Swarm, group: i32, end: i32): void {
  const bytes = <usize>swarm.size * 16;
  const centres = swarm.partialSums;
  const firstSums = centres + bytes;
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

/** Normalises the weights, and writes the weighted mean and variance of every float of a particle. */
export function weighSwarm(swarm: Swarm): void {
  const size = swarm.size;
  const bytes = <usize>size * 16;
  const moments = swarm.moments;
  const centres = swarm.partialSums;
  const firstSums = centres + bytes;
  const secondSums = firstSums + bytes;
  // Distances from the heaviest particle keep the variance clear of cancellation.
  const heaviest = swarm.particleAt(normalize(swarm));
  for (let index = 0; index < size; index++) setVector(centres, index, splatAt(heaviest, 4 * index));
  memory.fill(moments, 0, bytes);

  for (let start = 0; start < swarm.groups; start += GROUPS_PER_SUM) {
    memory.fill(firstSums, 0, 2 * bytes);
    const end = min(swarm.groups, start + GROUPS_PER_SUM);
    for (let group = start; group < end; group += 4) addFourGroups(swarm, group, end);
    for (let index = 0; index < size; index++) {
      setDouble(moments, index, doubleAt(moments, index) + total(vectorAt(firstSums, index)));
      setDouble(moments, size + index, doubleAt(moments, size + index) + total(vectorAt(secondSums, index)));
    }
  }
  const sum = doubleAt(swarm.weightSums, 0);
  for (let index = 0; index < size; index++) {
    const distance = doubleAt(moments, index) / sum;
    setDouble(moments, index, <f64>f32x4.extract_lane(vectorAt(centres, index), 0) + distance);
    setDouble(
      moments,
      size + index,
      max<f64>(0, doubleAt(moments, size + index) / sum - distance * distance),
    );
  }
}
