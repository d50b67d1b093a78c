// JavaScript leaves the last digits of ** and Math.hypot to the host, and a search with thresholds amplifies them.

export const square = (value: number): number => value * value;

export const hypot = (...values: number[]): number =>
  Math.sqrt(values.reduce((total, value) => total + value * value, 0));
