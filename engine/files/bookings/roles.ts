import { HEADINGS } from './headings.js';
import { anyDate, anyNumber, holdsDates, holdsNumbers, mostly, type SampleColumn } from './sample.js';
import { isLost, statusOf } from './status.js';

/** The columns of an export that change what a row means, as far as their headings and first rows tell. */
export interface Roles {
  status: SampleColumn[];
  cancelledOn: SampleColumn[];
  seats: SampleColumn[];
  nights: SampleColumn[];
  checkOut: SampleColumn[];
  cumulative: SampleColumn[];
  /** Each entry tells markets apart, alone or as an origin with a destination. The likeliest comes first. */
  markets: SampleColumn[][];
  capacity: SampleColumn[];
  currency: SampleColumn[];
  id: SampleColumn[];
}

const ROUTE = /^[A-Z]{3} ?(?:[-–/>→_]|->) ?[A-Z]{3}$/;
/** A status has few values, whatever its heading. */
const MOST_STATUSES = 20;
const MOST_STATUS_COLUMNS = 12;

const holdsCounts = (column: SampleColumn): boolean =>
  mostly(column, (text) => Number.isInteger(anyNumber(text)) && Math.abs(anyNumber(text)) < 10_000);

/** The same large number of seats in every row is the size of the aircraft. */
const isCapacity = ({ distinct, cells }: SampleColumn): boolean =>
  distinct.length === 1 && cells.length > 1 && anyNumber(distinct[0]) >= 20;

export const isNamedStatus = (words: string): boolean =>
  [HEADINGS.status, HEADINGS.cancelledFlag, HEADINGS.noShowFlag].some((pattern) => pattern.test(words));

/** How many of the usual words for a cancellation or a no-show a column shows. */
export const lostStatuses = ({ distinct, heading }: SampleColumn): number =>
  distinct.length > MOST_STATUSES ? 0 : distinct.filter((text) => isLost(statusOf(text, heading))).length;

/** Any column of a few words may turn out to be one further down. */
function statusColumns(columns: readonly SampleColumn[]): SampleColumn[] {
  const rank = (column: SampleColumn): number =>
    2 * lostStatuses(column) + Number(isNamedStatus(column.words));
  return columns
    .filter(
      (column) =>
        column.distinct.length <= MOST_STATUSES &&
        !holdsDates(column) &&
        (isNamedStatus(column.words) || !holdsNumbers(column)),
    )
    .sort((a, b) => rank(b) - rank(a))
    .slice(0, MOST_STATUS_COLUMNS);
}

/** A flight departs before it arrives, and a guest departs after. */
function endsOfStays(columns: readonly SampleColumn[]): SampleColumn[] {
  const arrival = columns.find((column) => /arriv|check ?in/.test(column.words) && holdsDates(column));
  if (!arrival) return [];
  return columns.filter(
    ({ words, cells }) =>
      words.includes('depart') &&
      cells.slice(0, 20).some((cell, row) => anyDate(cell) > anyDate(arrival.cells[row])),
  );
}

/** Only columns that are `free` get a role. */
export function findRoles(
  all: readonly SampleColumn[],
  free: (column: SampleColumn) => boolean = () => true,
): Roles {
  const columns = all.filter(free);
  const named = (pattern: RegExp): SampleColumn[] => columns.filter(({ words }) => pattern.test(words));
  const names = (pattern: RegExp): SampleColumn[] =>
    named(pattern).filter((column) => holdsNumbers(column) || !holdsDates(column));
  const nights = named(HEADINGS.nights).filter(holdsCounts);
  const checkOut = [...named(HEADINGS.checkOut).filter(holdsDates), ...endsOfStays(all).filter(free)];
  const seats = named(HEADINGS.seats)
    .filter((column) => holdsCounts(column) && !isCapacity(column))
    .slice(0, 1);
  const isHotel =
    checkOut.length > 0 ||
    all.some(
      ({ words }) => /\b(?:hotel|rooms?|check ?(?:in|out))\b/.test(words) || HEADINGS.nights.test(words),
    );
  const routes = columns.filter((column) => mostly(column, (text) => ROUTE.test(text)));
  const ends = [HEADINGS.origin, HEADINGS.destination].flatMap((pattern) => names(pattern).slice(0, 1));
  const totalNights = nights.filter(({ words }) => !/week/.test(words)).slice(0, 1);
  return {
    status: statusColumns(columns),
    cancelledOn: named(HEADINGS.cancelledOn).filter((column) =>
      column.distinct.length > 0 ? holdsDates(column) : /\b(?:date|on|at|datum|time)\b/.test(column.words),
    ),
    seats: seats.length > 0 || isHotel ? seats : named(HEADINGS.people).filter(holdsCounts),
    nights: totalNights.length > 0 ? totalNights : nights,
    checkOut,
    cumulative: named(HEADINGS.cumulative).filter(holdsCounts),
    markets: [
      ...[...new Set([...names(HEADINGS.market), ...routes])].map((column) => [column]),
      ...(ends.length > 0 ? [ends] : []),
      ...names(HEADINGS.flight).map((column) => [column]),
    ],
    capacity: [
      ...named(HEADINGS.capacity).filter(
        (column) => holdsCounts(column) && !/remain|left|free|used|util|percent|pct/.test(column.words),
      ),
      ...named(/\b(?:seats|rooms)\b/).filter(isCapacity),
    ].slice(0, 1),
    currency: named(HEADINGS.currency).filter((column) => !holdsNumbers(column)),
    id: named(HEADINGS.id).slice(0, 1),
  };
}
