import type { NamedDates } from '../../engine/analysis/fit/events.js';
import type { DateOrder } from '../../engine/files/dates.js';
import { type EventRow, eventsOf, readEvents } from '../../engine/files/events.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import { InputError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import type { GivenFile } from '../support/inputs.js';

export const EVENTS = {
  kind: 'file',
  optional: true,
  description:
    'A table of `date` and `name`. The dates of one name share a factor on demand, which is learnt.',
} as const;

/** A stream can be read once, and many markets may share it. */
const read = new WeakMap<GivenFile, Promise<EventRow[]>>();

/** The events that a table names for one market of a history. */
export async function eventsFor(
  market: string,
  file: HistoryFile,
  { events, dates }: { events?: GivenFile; dates?: DateOrder },
): Promise<NamedDates[] | undefined> {
  if (!events) return undefined;
  const { bytes, source } = events;
  if (!read.has(events)) read.set(events, readEvents(bytes, { source, dates }));
  const named = eventsOf(await read.get(events)!, market);
  const { dated } = file.days;
  if (named.some((event) => (typeof event.dates[0] === 'string') !== dated))
    throw new InputError(`must hold ${dated ? 'dates' : 'numbers'}, as the history's departures are`, source);
  if (named.length > LIMITS.events)
    throw new InputError(`names ${named.length} events; the limit is ${LIMITS.events}`, source);
  return named;
}
