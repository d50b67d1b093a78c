const MOST_STEPS = 6;
/** A gain in log-likelihood too small to follow. */
const NEGLIGIBLE = 0.02;

/** Climbs `objective` one setting at a time, up or down by each of `factors` in turn while that pays. A setting that is 0 stays 0. */
export async function coordinateSearch<Name extends string>(
  start: Record<Name, number>,
  objective: (settings: Record<Name, number>) => Promise<number>,
  factors: readonly number[],
): Promise<Record<Name, number>> {
  let best = start;
  let height = await objective(best);
  async function step(name: Name, factor: number): Promise<boolean> {
    const settings = { ...best, [name]: best[name] * factor };
    const value = await objective(settings);
    if (!(value > height + NEGLIGIBLE)) return false;
    [best, height] = [settings, value];
    return true;
  }
  for (const factor of factors) {
    for (const name of (Object.keys(start) as Name[]).filter((key) => start[key] > 0)) {
      for (const direction of [factor, 1 / factor]) {
        let steps = 0;
        while (steps < MOST_STEPS && (await step(name, direction))) steps++;
        if (steps > 0) break;
      }
    }
  }
  return best;
}
