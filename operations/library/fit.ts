import type { FitAnswer } from '../../engine/analysis/fit/fit.js';
import { fitOperation, type ManyFits } from '../fit/operation.js';
import { call, type FileContents, givenFile, type GivenOptions } from './call.js';

/**
 * Calibrates a market from a history: its demand, weekdays, drift, dispersion and cancellations.
 *
 * @param history The contents of a history file.
 * @returns The `market`, with `caveats` on what the history could not identify. For a history of many markets,
 * `markets` has those two for each, and `skipped` names the ones that could not be fitted.
 * @example
 * const { market, caveats } = await fit(await readFile('history.csv'), { capacity: 120 });
 */
export async function fit(
  history: FileContents,
  options: GivenOptions<typeof fitOperation> = {},
): Promise<FitAnswer & Partial<ManyFits>> {
  const answer = await call(fitOperation, { history: givenFile(history, 'history') }, options);
  return answer as FitAnswer & Partial<ManyFits>;
}
