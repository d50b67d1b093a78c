import { isBlank } from '../../files/bookings/sample.js';
import { isCapacity } from '../../files/history/columns.js';
import { readNumbers } from '../../files/numbers.js';
import { LIMITS } from '../../support/limits.js';
import { counted } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import { forEachNight } from './count.js';
import type { MarketDays } from './markets.js';
import { givenSeats } from './options.js';
import { type PerRow, quoted } from './rows.js';

/** The seats of a market's departure, where they are known. */
export type CapacityOn = (day: number) => number | undefined;

function readSeats({ rows, columns, options }: Bookings): PerRow | undefined {
  const [column] = columns.of(rows.table, 'capacity');
  if (!column) return undefined;
  const values = readNumbers(rows.table, column, options.decimal).map((seats) =>
    isCapacity(seats) ? seats : NaN,
  );
  const seatsOf: PerRow = (entry) => values[column.code(entry)];
  const blank = column.map(isBlank);
  const wrong = rows.entries.filter((entry) => Number.isNaN(seatsOf(entry)) && !blank(entry));
  if (2 * wrong.length > rows.entries.length)
    throw rows.table.fault(wrong[0], column, `must be a whole number of seats from 1 to ${LIMITS.seats}`);
  if (wrong.length > 0)
    rows.notices.push(
      `${column.heading} is no number of seats in ${counted(wrong.length, 'row')}, such as ${quoted(column.text(wrong[0]))} in row ${rows.table.row(wrong[0])}. The bookings count, and the figure does not.`,
    );
  return seatsOf;
}

/** A schedule's seats go first. In a column the latest sale counts, since an aircraft may be swapped while it is on sale. */
export function capacitiesOf(bookings: Bookings): (market: MarketDays) => CapacityOn {
  const seatsOf = readSeats(bookings);
  const everywhere = givenSeats(bookings.options);
  return ({ entries, seats: scheduled }) => {
    const latest = new Map<number, { rank: number; seats: number }>();
    if (seatsOf)
      forEachNight(bookings, entries, Infinity, (entry, day, lead) => {
        // A stay's row speaks of its first night, and of a later one only for want of a better.
        const rank = lead + (day === bookings.day(entry) ? 0 : 2 * LIMITS.days);
        const seats = seatsOf(entry);
        if (seats > 0 && rank <= (latest.get(day)?.rank ?? Infinity)) latest.set(day, { rank, seats });
      });
    return (day) => scheduled?.get(day) || latest.get(day)?.seats || everywhere;
  };
}
