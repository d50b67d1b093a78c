import { Cloud } from './cloud';
import { add, all, atLeast, exp, mul, sub } from './lanes';
import { setVector, vectorAt } from './memory';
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

/**
 * Writes the square root of a set's weight for each of `groups` groups, the largest being 1. Returns the log of what
 * that weight was.
 */
export function weighBySet(cloud: Cloud, set: i32, first: i32, groups: i32, out: usize): f32 {
  const hopeless = all(HOPELESS);
  let four = all(-Infinity);
  for (let group = 0; group < groups; group++) {
    const at = setsAt(cloud, first + group);
    const logWeights = logWeightsOf(cloud, first + group);
    const others = sub(vectorAt(at, set), vectorAt(at, 0));
    const value = add(logWeights, v128.and(others, f32x4.gt(logWeights, hopeless)));
    setVector(out, group, value);
    four = atLeast(four, value);
  }
  const two = atLeast(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
  const largest = atLeast(two, f32x4.shuffle(two, two, 1, 0, 3, 2));
  for (let group = 0; group < groups; group++) {
    const half = mul(all(0.5), sub(vectorAt(out, group), largest));
    setVector(out, group, v128.and(exp(half), f32x4.gt(half, all(-20))));
  }
  return f32x4.extract_lane(largest, 0);
}
