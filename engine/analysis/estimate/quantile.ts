/** Of values in rising order, with a straight line between neighbours. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const place = Math.min(1, Math.max(0, share)) * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

export const median = (values: readonly number[]): number => quantile(Float64Array.from(values).sort(), 0.5);
