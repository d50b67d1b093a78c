import { Cloud } from './cloud';
import { add, all, atLeast, exp, sub, total } from './lanes';
import { doubleAt, setDouble, setVector, vectorAt } from './memory';
import { logWeightsOf } from './weights';

/*
 * A group has a vector for each set of weights of ../../jitter/pattern.ts. A move leaves the log-likelihood there:
 * the whole in set 0, and each slice's own in the next, and 0 in the last.
 */

/** As in ../../jitter/pattern.ts. */
const HOPELESS: f32 = -1e4;

export function setsAt(cloud: Cloud, group: i32): usize {
  return cloud.weightSets + <usize>group * <usize>(cloud.slices + 2) * 16;
}

/** Turns them into weights, the largest of each set being 1, and adds each set's sum to `totals`. */
export function weighBySlice(cloud: Cloud, totals: usize): void {
  const sets = cloud.slices + 2;
  const largest = cloud.partialSums;
  const none = all(-Infinity);
  for (let set = 0; set < sets; set++) setVector(largest, set, none);
  for (let group = 0; group < cloud.groups; group++) {
    const at = setsAt(cloud, group);
    const logWeights = logWeightsOf(cloud, group);
    const whole = vectorAt(at, 0);
    const sound = f32x4.gt(logWeights, all(HOPELESS));
    for (let set = 0; set < sets; set++) {
      const value = add(logWeights, v128.and(sub(vectorAt(at, set), whole), sound));
      setVector(at, set, value);
      setVector(largest, set, atLeast(vectorAt(largest, set), value));
    }
  }
  for (let set = 0; set < sets; set++) {
    const four = vectorAt(largest, set);
    const two = atLeast(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
    setVector(largest, set, atLeast(two, f32x4.shuffle(two, two, 1, 0, 3, 2)));
  }
  const least = all(-40);
  for (let group = 0; group < cloud.groups; group++) {
    const at = setsAt(cloud, group);
    for (let set = 0; set < sets; set++) {
      const shifted = sub(vectorAt(at, set), vectorAt(largest, set));
      const weight = v128.and(exp(shifted), f32x4.gt(shifted, least));
      setVector(at, set, weight);
      setDouble(totals, set, doubleAt(totals, set) + total(weight));
    }
  }
}
