import { columnOption } from '../../files/bookings/columns-error.js';
import { anyNumber, isBlank } from '../../files/bookings/sample.js';
import { isLost } from '../../files/bookings/status.js';
import { isCapacity } from '../../files/history/columns.js';
import { readNumbers } from '../../files/numbers.js';
import type { Column } from '../../files/table.js';
import { LIMITS } from '../../support/limits.js';
import { counted } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import { forEachNight } from './count.js';
import { largest } from './cuts.js';
import type { Fates } from './fates.js';
import type { MarketDays } from './markets.js';
import { givenSeats } from './options.js';
import { type PerRow, quoted } from './rows.js';
import type { Suspicion } from './suspicion.js';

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

/** An airline has a few sizes of aircraft on a route. */
const MOST_SIZES = 8;

/** Whether a column has one figure for each departure, which the fullest ones reach and none passes by much. */
function limitsBookings(
  { rows, day, markets, seats, options }: Bookings,
  { status }: Fates,
  column: Column,
): boolean {
  if (column.texts.length < 2 || column.texts.length > MOST_SIZES || options.nights !== undefined)
    return false;
  const figureOf = column.map(anyNumber);
  const departures = new Map<number, { figure: number; sold: number }>();
  for (const entry of rows.entries) {
    const key = day(entry) * Math.max(1, markets.names.length) + markets.of(entry);
    const departure =
      departures.get(key) ?? departures.set(key, { figure: figureOf(entry), sold: 0 }).get(key)!;
    if (departure.figure !== figureOf(entry) || !(departure.figure >= 20)) return false;
    if (!isLost(status(entry))) departure.sold += seats(entry);
  }
  const fullest = largest(Float64Array.from(departures.values(), ({ figure, sold }) => sold / figure));
  return (
    departures.size >= 10 && rows.entries.length >= 2 * departures.size && fullest >= 0.85 && fullest <= 1.15
  );
}

/** A column that gives departures seats of their own, by its heading or by what it does. */
export function* suspectCapacity(bookings: Bookings, fates: Fates): Generator<Suspicion> {
  const { rows, columns, options } = bookings;
  if (options.capacity !== undefined) return;
  const { capacity, counts } = columns.roles;
  const column =
    capacity[0] ??
    counts.find((sample) => limitsBookings(bookings, fates, columns.glanced(rows.table, sample)));
  if (!column || columns.glanced(rows.table, column).texts.length < 2) return;
  const reason = `${column.heading} seems to give each departure its own seats`;
  yield {
    notice: `${reason}, and is not read. Add ${columnOption('capacity', column.heading)}.`,
    reason: `${reason}.`,
    remedy: { capacity: column.heading },
  };
}
