import { expect } from 'vitest';

/** Every entry lies within `absolute + relative · |expected|` of its counterpart. NaN is never close. */
export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  relative: number,
  absolute = 0,
) {
  expect(actual.length).toBe(expected.length);
  const far = Array.from(expected, (wanted, index) => ({ index, wanted, got: actual[index] })).filter(
    ({ wanted, got }) => !(Math.abs(got - wanted) <= absolute + relative * Math.abs(wanted)),
  );
  expect(far.slice(0, 5)).toEqual([]);
}
