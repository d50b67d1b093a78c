import { InputError } from '../support/input-error.js';
import { isBlank } from './bookings/sample.js';
import type { Bytes } from './decode.js';
import {
  type ByDeparture,
  DEPARTURE_HEADINGS,
  gatherByDeparture,
  MARKET_HEADINGS,
} from './departure-rows.js';
import type { ReadOptions } from './history/history.js';
import { readNumbers } from './numbers.js';
import { readSideTable } from './side-table.js';

/** What was set for a departure from the start of some day on. */
export interface AvailabilityRecord {
  /** That day, as days before the departure. */
  lead: number;
  /** The lowest open class, or the class of `limit`. */
  className: string;
  /** A sale in the class is allowed if the bookings on hand, with it, do not exceed this. */
  limit?: number;
  row: number;
}

/** Each departure's records are in the order of the file. */
export type AvailabilityRecords = ByDeparture<AvailabilityRecord[]>;

export async function readAvailabilityRecords(
  bytes: Bytes,
  options: ReadOptions,
): Promise<AvailabilityRecords> {
  const table = await readSideTable(
    bytes,
    {
      required: [DEPARTURE_HEADINGS, ['date', 'snapshot_date', 'booking_date']],
      optional: [['lowest_open_class', 'lowest_class'], 'class', ['limit', 'booking_limit'], MARKET_HEADINGS],
    },
    options,
  );
  const [lowest, classes, limits] = ['lowest_open_class', 'class', 'limit'].map((name) =>
    table.optional(name),
  );
  const names = classes && limits ? classes : lowest;
  if (!names)
    throw new InputError(
      'needs the column lowest_open_class, or the columns class and limit',
      options.source,
    );
  const numbers = names === classes ? readNumbers(table, limits!, options.decimal) : undefined;

  function limitOf(entry: number): number | undefined {
    if (!numbers) return undefined;
    const limit = isBlank(limits!.text(entry)) ? Infinity : numbers[limits!.code(entry)];
    if (limit >= 0) return Math.floor(limit);
    throw table.fault(entry, limits!, 'must be a number of seats, or empty for no limit');
  }

  return gatherByDeparture<AvailabilityRecord[]>(
    table,
    [table.required('date')],
    options.dates,
    (records = [], entry, [departure, date]) => {
      records.push({
        lead: departure - date,
        className: names.text(entry),
        limit: limitOf(entry),
        row: table.row(entry),
      });
      return records;
    },
  );
}
