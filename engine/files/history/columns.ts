import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { dayLabel, type Days, readDays } from '../dates.js';
import { isErrorCell } from '../error-cells.js';
import { readNumbers, readPrices, readShares } from '../numbers.js';
import type { Column, Table } from '../table.js';
import { OPTIONAL_COLUMNS } from './header.js';
import type { CalendarDay, ReadOptions } from './history.js';

/** A column with the value of each of its texts. */
interface Values {
  column: Column;
  values: Float64Array;
}

export const valueAt = ({ column, values }: Values, entry: number): number => values[column.code(entry)];

export interface HistoryColumns {
  days: Values & Pick<Days, 'dated'>;
  edges: Values;
  bookings: Values;
  open?: Values;
  fares?: Values;
  cancellations?: Values;
  noShows?: Values;
  capacity?: Values;
  asOf?: CalendarDay;
}

const MOST_BOOKINGS = 10 * LIMITS.customers;

export const isCapacity = (seats: number): boolean =>
  Number.isInteger(seats) && seats >= 1 && seats <= LIMITS.seats;

function checked(table: Table, read: Values, isValid: (value: number) => boolean, complaint: string): Values {
  const wrong = read.values.findIndex((value) => !isValid(value));
  if (wrong >= 0) throw table.faultOfText(wrong, read.column, complaint);
  return read;
}

/** The one day that a column holds, in every row or in only some. */
function onlyDay(table: Table, column: Column, { dated, days }: Days, departuresDated: boolean): CalendarDay {
  const codes = column.texts.flatMap((text, code) => (text === '' ? [] : [code]));
  const wrong = codes.find((code) => dated !== departuresDated || Number.isNaN(days[code]));
  if (wrong !== undefined)
    throw table.faultOfText(
      wrong,
      column,
      `must be ${departuresDated ? 'a date' : 'a whole number'}, as the departures are`,
    );
  const day = days[codes[0]];
  const label = dayLabel(day, dated);
  const other = codes.find((code) => days[code] !== day);
  if (other !== undefined)
    throw table.faultOfText(other, column, `differs from ${label} above; a history shows one day`);
  return { day, label };
}

/** A market brings fares of its own, so a wrong one here is left for `fit` to refuse. */
function readFares(table: Table, column: Column, { decimal }: ReadOptions): Values | undefined {
  try {
    return { column, values: readPrices(table, column, decimal).map((fare) => (fare >= 0 ? fare : NaN)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    table.notices.push(`The fare column is not used. ${error.message}`);
    return undefined;
  }
}

/** A market brings seats of its own, so a column of that name which holds something else is passed over. */
function readCapacity(table: Table, column: Column, { decimal }: ReadOptions): Values | undefined {
  try {
    const values = readNumbers(table, column, decimal);
    const wrong = values.findIndex((seats, code) => column.texts[code] !== '' && !isCapacity(seats));
    if (wrong < 0) return { column, values };
    throw table.faultOfText(wrong, column, `must be a whole number from 1 to ${LIMITS.seats}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    table.notices.push(`Warning: the capacity column is not used. ${error.message}`);
    return undefined;
  }
}

/** The values of a history's columns, each checked on its own. */
export function readColumns(table: Table, options: ReadOptions): HistoryColumns {
  function wholeNumbers(column: Column, most: number, empty = NaN): Values {
    const values = readNumbers(table, column, options.decimal).map((value, code) =>
      column.texts[code] === '' ? empty : value,
    );
    const isValid = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= most;
    return checked(table, { column, values }, isValid, `must be a whole number from 0 to ${most}`);
  }

  const departure = table.required('departure');
  const [open, fare, , cancellations, noShows, asOf, capacity] = OPTIONAL_COLUMNS.map((name) =>
    table.optional(name),
  );
  for (const names of [table.required('class'), table.optional('market')]) {
    const failed = names?.texts.findIndex(isErrorCell) ?? -1;
    if (failed >= 0) throw table.faultOfText(failed, names!, 'is no name');
  }
  const [{ dated, days }, shown] = readDays(table, asOf ? [departure, asOf] : [departure], options.dates);
  const expected = dated ? 'a date such as 2026-03-31' : 'a whole number, as the other departures are';
  return {
    days: {
      dated,
      ...checked(table, { column: departure, values: days }, Number.isFinite, `must be ${expected}`),
    },
    edges: wholeNumbers(table.required('days_before'), LIMITS.days),
    bookings: wholeNumbers(table.required('bookings'), MOST_BOOKINGS),
    open:
      open &&
      checked(
        table,
        { column: open, values: readShares(open) },
        (share) => share >= 0 && share <= 1,
        'must be a share from 0 to 1, or a percentage with its % sign',
      ),
    fares: fare && readFares(table, fare, options),
    cancellations: cancellations && wholeNumbers(cancellations, MOST_BOOKINGS, 0),
    noShows: noShows && wholeNumbers(noShows, MOST_BOOKINGS, 0),
    capacity: capacity && readCapacity(table, capacity, options),
    asOf: asOf && onlyDay(table, asOf, shown, dated),
  };
}
