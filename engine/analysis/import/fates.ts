import { isBlank } from '../../files/bookings/sample.js';
import { isLost, type Status, statusOf } from '../../files/bookings/status.js';
import { dayLabel } from '../../files/dates.js';
import type { Column } from '../../files/table.js';
import { optionName } from '../../support/option-name.js';
import { counted, nameKey } from '../../support/text.js';
import { type Bookings, soldOn } from './bookings.js';
import type { DayCells } from './days.js';
import { listed, type PerRow } from './rows.js';

/** What became of each booking, as far as the options tell. */
export interface Fates {
  status: PerRow<Status>;
  /** Only where cancellations have dates: for each entry the day of its cancellation, or NaN. */
  cancelledOn?: Float64Array;
}

function readStatus({ rows, options }: Bookings, column: Column): PerRow<Status> {
  const own = new Map<string, Status>([
    ...(options.cancelledValues ?? []).map((value) => [nameKey(value), 'cancelled'] as const),
    ...(options.noShowValues ?? []).map((value) => [nameKey(value), 'no-show'] as const),
  ]);
  const status = column.map((text) => own.get(nameKey(text)) ?? statusOf(text, column.heading));
  const present = new Set(column.texts.map(nameKey));
  const absent = [...own.keys()].filter((value) => !present.has(value));
  if (absent.length > 0)
    rows.notices.push(
      `No row has ${listed(absent)} under ${column.heading}, which holds ${listed(column.texts)}.`,
    );
  const unknown = rows.textsOf(column, (entry) => status(entry) === 'unknown');
  if (unknown.length > 0 && own.size === 0)
    rows.notices.push(
      `Rows with ${listed(unknown)} under ${column.heading} count as bookings that turn up. ` +
        `If they are not, name those values with ${optionName('cancelledValues')} or ${optionName('noShowValues')}.`,
    );
  return status;
}

/** A day that stands in this share of the rows, often outside the booking's life, is a filler. */
const FILLER_SHARE = 0.25;
const LEAST_FILLED = 10;

/** The day that a system writes where there is no cancellation, such as that of the export. */
function findFiller(bookings: Bookings, dates: DayCells): number | undefined {
  const { rows, day } = bookings;
  const counts = new Map<number, { all: number; outside: number }>();
  for (const entry of rows.entries) {
    const date = dates.day(entry);
    if (Number.isNaN(date)) continue;
    const count = counts.get(date) ?? counts.set(date, { all: 0, outside: 0 }).get(date)!;
    count.all++;
    if (date < soldOn(bookings, entry) || date > day(entry)) count.outside++;
  }
  const least = Math.max(LEAST_FILLED, FILLER_SHARE * rows.entries.length);
  const [filler, count] =
    [...counts].find(([, { all, outside }]) => all >= least && outside >= FILLER_SHARE * all) ?? [];
  if (count)
    rows.notices.push(
      `${dates.heading} is ${dayLabel(filler!, dates.dated)} in ${counted(count.all, 'row')}, which is taken to mean that they were not cancelled.`,
    );
  return filler;
}

export function readFates(bookings: Bookings): Fates {
  const { rows, columns, days } = bookings;
  const [column] = columns.of(rows.table, 'status');
  const dates = days.cancelledOn;
  const filler = dates && !column ? findFiller(bookings, dates) : undefined;
  const hasDate: PerRow<boolean> = (entry) => {
    const text = dates?.text(entry) ?? '';
    return text !== '' && !isBlank(text) && (filler === undefined || dates!.day(entry) !== filler);
  };
  const byDate: PerRow<Status> = (entry) => (hasDate(entry) ? 'cancelled' : 'standing');
  const status = column ? readStatus(bookings, column) : byDate;
  if (!dates) return { status };
  const cancelledOn = new Float64Array(rows.table.length).fill(NaN);
  for (const entry of rows.entries)
    if (status(entry) === 'cancelled' && hasDate(entry)) cancelledOn[entry] = dates.day(entry);
  const some = (of: PerRow<Status>): boolean => rows.entries.some((entry) => of(entry) === 'cancelled');
  if (some(byDate) && !some(status))
    rows.notices.push(
      `No row is cancelled by ${column.heading}, so the dates under ${dates.heading} are not read. If they alone mark cancellations, leave out ${optionName('status')}.`,
    );
  return { status, cancelledOn };
}

/** Leaves out the cancelled bookings that cannot be followed over time, and puts the others' dates within their time on hand. */
export function settleFates(bookings: Bookings, { status, cancelledOn }: Fates): void {
  const { rows, days, day, asOf = Infinity } = bookings;
  if (!cancelledOn) {
    const lost = rows.entries.some((entry) => isLost(status(entry)));
    rows.leaveOut('it was cancelled', (entry) => status(entry) === 'cancelled');
    rows.leaveOut('it was a no-show', (entry) => status(entry) === 'no-show');
    if (lost && asOf < Infinity)
      rows.notices.push(
        'Departures that are still on sale hold bookings that will be cancelled yet, and those that have flown do not. ' +
          `To learn how many, add ${optionName('cancelledOn')}.`,
      );
    return;
  }
  rows.leaveOutUnreadable(
    days.cancelledOn!,
    'date',
    (entry) => status(entry) === 'cancelled' && Number.isNaN(cancelledOn[entry]),
  );
  const moved = rows.entries.filter(
    (entry) => cancelledOn[entry] < soldOn(bookings, entry) || cancelledOn[entry] > day(entry),
  );
  for (const entry of rows.entries) {
    const known = cancelledOn[entry] <= asOf;
    cancelledOn[entry] = known
      ? Math.min(Math.max(cancelledOn[entry], soldOn(bookings, entry)), day(entry))
      : NaN;
  }
  if (moved.length > 0)
    rows.notices.push(
      `In ${counted(moved.length, 'row')} the cancellation lies before the sale or after the departure, and counts on the nearer of those days (first in row ${rows.table.row(moved[0])}).`,
    );
}
