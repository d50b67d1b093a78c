import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { nameKey } from '../support/text.js';
import { type DateOrder, dayLabel, readDays } from './dates.js';
import type { Bytes } from './decode.js';
import { readSideTable } from './side-table.js';
import type { TableOptions } from './table.js';

const COLUMNS = {
  required: [
    ['date', 'departure', 'day', 'from'],
    ['name', 'event', 'holiday'],
  ],
  optional: [['to', 'until'], 'market'],
};
const LONGEST_EVENT_DAYS = 366;

/** Departures that a table of events names. */
export interface EventRow {
  name: string;
  /** ISO dates, or the numbers of numbered departures. */
  dates: (string | number)[];
  /** Empty where the row holds for every market. */
  market: string;
}

/** Reads a table of `date` and `name`. A row may run `to` a later date, and may hold for one `market`. */
export async function readEvents(
  bytes: Bytes,
  options: TableOptions & { dates?: DateOrder },
): Promise<EventRow[]> {
  const table = await readSideTable(bytes, COLUMNS, options);
  const [from, names] = [table.required('date'), table.required('name')];
  const [to, markets] = [table.optional('to'), table.optional('market')];
  const [starts, ends] = readDays(table, to ? [from, to] : [from], options.dates);
  let count = 0;
  return Array.from({ length: table.length }, (_, entry) => {
    const first = starts.days[from.code(entry)];
    if (Number.isNaN(first)) throw table.fault(entry, from, 'must be a date, or the number of a departure');
    const last = to?.text(entry) ? ends.days[to.code(entry)] : first;
    if (!(last >= first && last - first < LONGEST_EVENT_DAYS))
      throw table.fault(entry, to!, `must lie on or after ${from.heading}, within a year`);
    const name = names.text(entry);
    if (name === '' || name.length > LIMITS.nameLength)
      throw table.fault(entry, names, `must be a name of 1 to ${LIMITS.nameLength} characters`);
    if ((count += last - first + 1) > LIMITS.departures)
      throw new InputError(`names more dates than the limit of ${LIMITS.departures}`, options.source);
    const dates = Array.from({ length: last - first + 1 }, (_date, at) =>
      starts.dated ? dayLabel(first + at, true) : first + at + 1,
    );
    return { name, dates, market: markets?.text(entry) ?? '' };
  });
}

/** The events of one market, each with all its dates. Names match whatever their letter case. */
export function eventsOf(rows: readonly EventRow[], market: string): Omit<EventRow, 'market'>[] {
  const byName = new Map<string, { name: string; dates: Set<string | number> }>();
  for (const row of rows) {
    if (row.market !== '' && market !== '' && nameKey(row.market) !== nameKey(market)) continue;
    const key = nameKey(row.name);
    if (!byName.has(key)) byName.set(key, { name: row.name, dates: new Set() });
    for (const date of row.dates) byName.get(key)!.dates.add(date);
  }
  return Array.from(byName.values(), ({ name, dates }) => ({ name, dates: [...dates] }));
}
