import { InputError } from '../../support/input-error.js';
import { unknownName } from '../../support/parse.js';
import { ColumnsError } from '../bookings/columns-error.js';
import { proposeOptions } from '../bookings/propose.js';
import {
  type ChooseColumns,
  findHeader,
  positionOf,
  positionsOf,
  type Readings,
  shownNames,
} from '../header.js';

const REQUIRED_COLUMNS = ['departure', 'days_before', 'class', 'bookings'];
export const OPTIONAL_COLUMNS = ['open', 'fare', 'market', 'cancellations', 'no_shows', 'as_of', 'capacity'];

const missingIn = (record: readonly string[]): string[] =>
  REQUIRED_COLUMNS.filter((name) => positionsOf(name, record).length === 0);

export const isHistoryHeader = (record: readonly string[]): boolean => missingIn(record).length === 0;

function refuseListOfBookings(readings: Readings, source?: string): void {
  const proposed = proposeOptions(readings).proposed;
  if (proposed.departure !== undefined && (proposed.booked ?? proposed.lead ?? proposed.wide) !== undefined)
    throw new ColumnsError(
      'is a list of bookings, not a history; import turns it into one.',
      proposed,
      source,
    );
}

export const historyColumns =
  (source?: string): ChooseColumns =>
  (readings) => {
    const { record, missing, ...place } = findHeader(readings, missingIn, source);
    if (missing.includes('days_before') && missing.length > 1) refuseListOfBookings(readings, source);
    if (missing.length > 0)
      throw new InputError(
        `needs a header row with the columns ${REQUIRED_COLUMNS.join(', ')}: ${unknownName('column', missing[0], shownNames(record))}`,
        source,
      );
    const columns = [...REQUIRED_COLUMNS, ...OPTIONAL_COLUMNS].flatMap((name) => {
      const position = positionOf(name, record, source);
      return position === undefined ? [] : [[name, { position }] as const];
    });
    return { ...place, columns: new Map(columns) };
  };
