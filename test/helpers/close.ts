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

/** Expects the mean of independent values to lie within three of its standard errors of `wanted`. */
export function expectMean(values: readonly number[], wanted: number) {
  const mean = values.reduce((total, value) => total + value) / values.length;
  const variance = values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1);
  expectClose([mean], [wanted], 0, 3 * Math.sqrt(variance / values.length));
}
