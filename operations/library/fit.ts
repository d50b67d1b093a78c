import type { FitAnswer } from '../../engine/analysis/fit/fit.js';
import { fitOperation, type ManyFits } from '../fit/operation.js';
import type { GivenFile } from '../support/inputs.js';
import { call, type FileContents, givenFile, type GivenOptions } from './call.js';

/** The option that is a file: a table of `date` and `name`. */
export interface EventsOption {
  events?: FileContents;
}

type FitOptions = GivenOptions<typeof fitOperation> & EventsOption;

/** Parts that file from the other options. Options that are no object go on as they are, to be refused. */
export function takeEvents<Options extends EventsOption>(
  options: Options,
): [GivenFile | undefined, Omit<Options, 'events'>] {
  if (!('events' in Object(options))) return [undefined, options];
  const { events, ...others } = options;
  return [events === undefined ? undefined : givenFile(events, 'events'), others];
}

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
  const [events, others] = takeEvents(options);
  const answer = await call(fitOperation, { history: givenFile(history, 'history'), events }, others);
  return answer as FitAnswer & Partial<ManyFits>;
}
