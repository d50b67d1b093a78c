import { LIMITS } from '../../support/limits.js';
import { relateDates, type Stay } from './date-relations.js';
import { HEADINGS } from './headings.js';
import {
  anyDate,
  anyNumber,
  holdsDates,
  holdsNumbers,
  isNoDate,
  mostly,
  type SampleColumn,
} from './sample.js';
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
  modified: SampleColumn[];
  classes: SampleColumn[];
  cabin: SampleColumn[];
  /** Dates that only some bookings have, under a heading that does not say what they are. */
  occasional: SampleColumn[];
  /** Whole numbers without another role, which may turn out to be a running total or the seats. */
  counts: SampleColumn[];
  stay?: Stay;
}

const ROUTE = /^[A-Z]{3} ?(?:[-–/>→_]|->) ?[A-Z]{3}$/;
/** A status has few values, whatever its heading. */
const MOST_STATUSES = 20;
const MOST_STATUS_COLUMNS = 12;
const MOST_CABINS = 6;
const MOST_COUNTS = 6;

const holdsCounts = (column: SampleColumn): boolean =>
  mostly(column, (text) => Number.isInteger(anyNumber(text)) && Math.abs(anyNumber(text)) < 10_000);

/** The same large number of seats in every row, or a few such numbers, are the size of the aircraft. */
const isCapacity = ({ distinct, cells, words }: SampleColumn): boolean =>
  distinct.every((text) => anyNumber(text) >= 20) &&
  (distinct.length === 1
    ? cells.length > 1
    : distinct.length > 1 &&
      distinct.length <= Math.min(6, cells.length / 4) &&
      /^(?:total )?(?:seats|rooms)$/.test(words));

const CABIN_NAME =
  /^(?:economy|eco|coach|main|premium|premium economy|comfort|business|first|[YWCJF])(?: class)?$/i;

/** The columns of booking classes, the likeliest first, and the column of cabins, each of which has its own seats. */
function classesAndCabin(columns: readonly SampleColumn[]): Pick<Roles, 'classes' | 'cabin'> {
  const few = columns.filter(({ distinct }) => distinct.length > 0 && distinct.length <= LIMITS.classes);
  const named = few.filter(({ words }) => HEADINGS.class.test(words) && !HEADINGS.cabin.test(words));
  const namesCabins = ({ distinct }: SampleColumn): boolean =>
    distinct.every((text) => CABIN_NAME.test(text));
  const cabin =
    few.find(({ words, distinct }) => HEADINGS.cabin.test(words) && distinct.length <= MOST_CABINS) ??
    (named.some((column) => !namesCabins(column)) ? named.find(namesCabins) : undefined);
  const letters = few.filter(
    ({ distinct }) => cabin && distinct.length > 2 && distinct.every((text) => /^[A-Z]$/.test(text)),
  );
  const rank = ({ words }: SampleColumn): number => Number(HEADINGS.bookingClass.test(words));
  return {
    classes: [
      ...named.sort((a, b) => rank(b) - rank(a)),
      ...letters.filter(({ words }) => !isNamedStatus(words)),
    ].filter((column) => column !== cabin && column.distinct.length > 1),
    cabin: cabin ? [cabin] : [],
  };
}

/** The column that tells bookings apart: the finest with such a heading, or one of codes that seldom repeat. */
function idColumn(columns: readonly SampleColumn[]): SampleColumn[] {
  const holdsCodes = (column: SampleColumn): boolean =>
    column.cells.length >= 10 &&
    4 * column.distinct.length >= column.cells.length &&
    ![HEADINGS.otherCode, HEADINGS.price].some((other) => other.test(column.words)) &&
    mostly(column, (text) => /^(?=.*[\dA-Z]{2})[\w/#-]{5,40}$/.test(text)) &&
    !holdsDates(column);
  // A bare "id" may number the rows of the export.
  const rank = (column: SampleColumn): number => (column.words === 'id' ? -1 : column.distinct.length);
  const named = columns.filter(
    (column) => HEADINGS.id.test(column.words) && (holdsNumbers(column) || !holdsDates(column)),
  );
  return [...named.sort((a, b) => rank(b) - rank(a)), ...columns.filter(holdsCodes)].slice(0, 1);
}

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
  const { stay, modified, occasional, cancels } = relateDates(all);
  const ifFree = (column?: SampleColumn): SampleColumn[] => (column && free(column) ? [column] : []);
  const namedNights = named(HEADINGS.nights).filter(holdsCounts);
  const nights = namedNights.length > 0 ? namedNights : ifFree(stay?.nights);
  const checkOut = [
    ...named(HEADINGS.checkOut).filter(holdsDates),
    ...endsOfStays(all).filter(free),
    ...ifFree(stay?.end),
  ];
  const { classes, cabin } = classesAndCabin(all);
  const seats = named(HEADINGS.seats)
    .filter((column) => holdsCounts(column) && !isCapacity(column) && !nights.includes(column))
    .slice(0, 1);
  const isHotel =
    checkOut.length > 0 ||
    all.some(
      ({ words }) => /\b(?:hotel|rooms?|check ?(?:in|out))\b/.test(words) || HEADINGS.nights.test(words),
    );
  const routes = columns.filter((column) => mostly(column, (text) => ROUTE.test(text)));
  const ends = [HEADINGS.origin, HEADINGS.destination].flatMap((pattern) => names(pattern).slice(0, 1));
  const totalNights = nights.filter(({ words }) => !/week/.test(words)).slice(0, 1);
  const roles = {
    status: statusColumns(columns),
    cancelledOn: [
      ...named(HEADINGS.cancelledOn).filter((column) => {
        const distinct = column.distinct.filter((text) => !isNoDate(text));
        return distinct.length > 0
          ? holdsDates({ distinct })
          : /\b(?:date|on|at|time)\b|datum/.test(column.words);
      }),
      ...(cancels ? ifFree(occasional) : []),
    ],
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
    id: idColumn(columns),
    modified: [
      ...named(HEADINGS.modified).filter(
        (column) =>
          holdsDates(column) ||
          (column.distinct.length === 0 && /\b(?:last|date|on|at|time)\b/.test(column.words)) ||
          (/version|revision/.test(column.words) && holdsCounts(column)),
      ),
      ...ifFree(modified),
    ].slice(0, 1),
    classes: classes.filter(free),
    cabin: cabin.filter(free),
  };
  const taken = new Set(Object.values(roles).flat(2));
  const counts = columns.filter(
    (column) =>
      !taken.has(column) &&
      holdsCounts(column) &&
      ![HEADINGS.price, HEADINGS.lead, HEADINGS.year, HEADINGS.month].some((other) =>
        other.test(column.words),
      ) &&
      !/\b(?:load|factor|lf|pct|percent|week|index|row)\b|%/.test(`${column.words} ${column.heading}`),
  );
  return {
    ...roles,
    occasional: roles.cancelledOn.length > 0 ? [] : ifFree(occasional),
    counts: counts.slice(0, MOST_COUNTS),
    stay,
  };
}
