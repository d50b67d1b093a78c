import type { FitAnswer } from '../../engine/analysis/fit/fit.js';
import { fitOperation, type ManyFits } from '../fit/operation.js';
import { call, type FileContents, givenFile, type GivenOptions, takeFile } from './call.js';

/** The option that is a file: a table of `date` and `name`. */
export interface EventsOption {
  events?: FileContents;
}

type FitOptions = GivenOptions<typeof fitOperation> & EventsOption;

/**
 * Calibrates a market from a history: its demand, weekdays, calendar, drift, dispersion and cancellations.
 *
 * @param history The contents of a history file.
 * @returns The `market`, with `caveats` on what the history could not identify. For a history of many markets,
 * `markets` has those two for each, and `skipped` names the ones that could not be fitted.
 * @example
 * const { market, caveats } = await fit(await readFile('history.csv'), { capacity: 120 });
 */
export async function fit(
  history: FileContents,
  options: FitOptions = {},
): Promise<FitAnswer & Partial<ManyFits>> {
  const [events, others] = takeFile(options, 'events');
  const answer = await call(fitOperation, { history: givenFile(history, 'history'), events }, others);
  return answer as FitAnswer & Partial<ManyFits>;
}
