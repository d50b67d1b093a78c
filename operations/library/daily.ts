import type { DailyAnswer } from '../daily/answer.js';
import { keptOf } from '../daily/earlier.js';
import { dailyOperation } from '../daily/operation.js';
import type { DailySettings } from '../daily/settings.js';
import type { GivenDocument, GivenFile } from '../support/inputs.js';
import { call, type FileContents, givenFile, type GivenOptions, takeOption } from './call.js';

export type DailyOptions = GivenOptions<typeof dailyOperation> & {
  /** An earlier answer, or its JSON. */
  since?: DailyAnswer | FileContents;
};

function givenSettings(settings: DailySettings | string | Uint8Array): GivenDocument {
  const contents = typeof settings === 'string' ? new TextEncoder().encode(settings) : settings;
  return contents instanceof Uint8Array ? { contents, source: 'settings' } : { value: contents };
}

const givenEarlier = (since: unknown): GivenFile =>
  givenFile(
    'markets' in Object(since) ? JSON.stringify(keptOf(since, 'since')) : (since as FileContents),
    'since',
  );

/**
 * Imports an export, fits and forecasts each of its markets, and lists what has changed since an earlier answer.
 *
 * @param bookings The contents of a list of bookings or of a history, as CSV or .xlsx.
 * @param settings An object, or the contents of a settings file. Columns that it does not name are proposed.
 * @example
 * const monday = await daily(await readFile('monday.csv'), { fit: { capacity: 150 } });
 * const { changes } = await daily(await readFile('tuesday.csv'), monday.settings, { since: monday });
 */
export async function daily(
  bookings: FileContents,
  settings: DailySettings | string | Uint8Array = {},
  options: DailyOptions = {},
): Promise<DailyAnswer> {
  const [since, rest] = takeOption(options, 'since');
  const inputs = {
    bookings: givenFile(bookings, 'bookings'),
    settings: givenSettings(settings),
    since: since === undefined ? undefined : givenEarlier(since),
  };
  return call(dailyOperation, inputs, rest);
}
