import { LIMITS } from '../support/limits.js';
import { isBlank } from './bookings/sample.js';
import type { Bytes } from './decode.js';
import {
  type ByDeparture,
  DEPARTURE_HEADINGS,
  gatherByDeparture,
  MARKET_HEADINGS,
} from './departure-rows.js';
import { isCapacity } from './history/columns.js';
import type { ReadOptions } from './history/history.js';
import { readNumbers } from './numbers.js';
import { readSideTable } from './side-table.js';

/** The seats of each departure: NaN where they are not given, and 0 for one that was taken out of the schedule. */
export type Schedule = ByDeparture<number>;

export async function readSchedule(bytes: Bytes, options: ReadOptions): Promise<Schedule> {
  const table = await readSideTable(
    bytes,
    {
      required: [[...DEPARTURE_HEADINGS, 'date']],
      optional: [['capacity', 'seats', 'rooms'], MARKET_HEADINGS],
    },
    options,
  );
  const column = table.optional('capacity');
  const numbers = column && readNumbers(table, column, options.decimal);
  return gatherByDeparture<number>(table, [], options.dates, (earlier = NaN, entry) => {
    if (!column || isBlank(column.text(entry))) return earlier;
    const seats = numbers![column.code(entry)];
    if (seats !== 0 && !isCapacity(seats))
      throw table.fault(entry, column, `must be a whole number from 0 to ${LIMITS.seats}`);
    if (Number.isNaN(earlier) || earlier === seats) return seats;
    throw table.fault(
      entry,
      column,
      `differs from the ${earlier} that a row above gives for the same departure; two flights on a day need a market each`,
    );
  });
}
