/* A row counts as one seat of one departure that was flown. These notices name the columns that say otherwise. */
import { columnOption } from '../../files/bookings/columns-error.js';
import { HEADINGS, wordsOf } from '../../files/bookings/headings.js';
import { headingList } from '../../files/bookings/propose.js';
import { isNamedStatus } from '../../files/bookings/roles.js';
import { anyNumber, isBlank, isNoDate, type SampleColumn } from '../../files/bookings/sample.js';
import { isLost, statusOf } from '../../files/bookings/status.js';
import { positionsOf } from '../../files/header.js';
import type { Column } from '../../files/table.js';
import { optionName } from '../../support/option-name.js';
import { counted, nameKey } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import type { Fates } from './fates.js';
import { nameNumbers } from './markets.js';
import { listed, type PerRow } from './rows.js';
import { withMarketColumn } from './series.js';
import type { Suspicion } from './suspicion.js';

/** A column with more values than this holds remarks, even if one of them says "cancelled". */
const MOST_STATUSES = 50;

const glancer =
  ({ columns, rows }: Bookings) =>
  (sample: SampleColumn): Column =>
    columns.glanced(rows.table, sample);

function* unreadStatus(bookings: Bookings, { status }: Fates): Generator<string> {
  const { rows, columns, options } = bookings;
  if (options.status !== undefined || options.cumulative !== undefined) return;
  const glanced = glancer(bookings);
  const counts: PerRow<boolean> = (entry) => !isLost(status(entry));
  const [dates] = columns.roles.cancelledOn.map(glanced);
  const dated =
    dates && options.cancelledOn === undefined ? rows.count(dates.map((text) => !isNoDate(text))) : 0;
  const withDates = dated > 0 ? ` ${columnOption('cancelledOn', dates.heading)}` : '';
  const found = columns.roles.status.flatMap((sample) => {
    const column = glanced(sample);
    if (column.texts.length > MOST_STATUSES) return [];
    const texts = rows.textsOf(column, counts);
    const lost = texts.filter((text) => isLost(statusOf(text, column.heading)));
    const unknown =
      isNamedStatus(sample.words) &&
      texts.length > 1 &&
      texts.some((text) => statusOf(text, column.heading) === 'unknown');
    return lost.length > 0 || unknown ? [{ column, texts, lost }] : [];
  });
  const [best] = found.sort((a, b) => b.lost.length - a.lost.length);
  if (best?.lost.length) {
    const { column, lost } = best;
    const marked = column.map((text) => lost.includes(text));
    const count = rows.count((entry) => marked(entry) && counts(entry));
    yield (
      `Warning: ${column.heading} is ${listed(lost)} in ${counted(count, 'row')}, and cancelled bookings and no-shows count as if they had turned up. ` +
      `Add ${columnOption('status', column.heading)}${withDates}.`
    );
  } else if (dated > 0)
    yield `Warning: ${dates.heading} has a date in ${counted(dated, 'row')}, and cancelled bookings count as if they had turned up. Add${withDates}.`;
  else if (best)
    yield (
      `${best.column.heading} holds ${listed(best.texts)}, and all count as bookings. ` +
      `If some were cancelled, add ${columnOption('status', best.column.heading)} and ${optionName('cancelledValues')}.`
    );
  else if (options.cancelledOn === undefined)
    for (const { heading } of columns.roles.occasional)
      yield `${heading} has a date in some rows only, between the sale and the departure. If that is the day of a cancellation, add ${columnOption('cancelledOn', heading)}.`;
}

/** The sum of some columns over the rows in use, unless they say 1 in every row. */
function sumUnlessOnes(bookings: Bookings, samples: readonly SampleColumn[]): number | undefined {
  if (samples.length === 0) return undefined;
  const counts = samples.map((sample) => glancer(bookings)(sample).map(anyNumber));
  const sums = bookings.rows.all((entry) => counts.reduce((sum, count) => sum + (count(entry) || 0), 0));
  return sums.some((sum) => sum > 1) ? sums.reduce((total, sum) => total + sum) : undefined;
}

function* unreadCounts(bookings: Bookings, nightly: boolean): Generator<string> {
  const {
    rows,
    options,
    columns: { roles },
  } = bookings;
  if (options.cumulative !== undefined) return;
  const each = `each of the ${counted(rows.entries.length, 'row')} counts as`;
  if (options.seats === undefined) {
    const [totals] = roles.cumulative;
    const seats = sumUnlessOnes(bookings, roles.seats);
    const names = headingList(roles.seats);
    if (seats !== undefined)
      yield (
        `Warning: ${each} one seat, although ${names} adds up to ${seats}. Add ${columnOption('seats', names)}` +
        (/^(?:total )?bookings$/.test(roles.seats[0].words)
          ? `, or ${columnOption('cumulative', names)} for running totals.`
          : '.')
      );
    else if (totals && sumUnlessOnes(bookings, [totals]) !== undefined)
      yield `Warning: ${each} one seat, although ${totals.heading} looks like a running total. Add ${columnOption('cumulative', totals.heading)}.`;
  }
  if (options.nights === undefined && !nightly && !roles.stay?.night) {
    const nights = sumUnlessOnes(bookings, roles.nights);
    const names = headingList(nights === undefined ? roles.checkOut.slice(0, 1) : roles.nights);
    if (names !== '')
      yield (
        `The history counts arrivals: ${each} its first night alone, although the file has ${names}. ` +
        `For the rooms taken on each night, which capacity and bid prices concern, add ${columnOption('nights', names)}.`
      );
  }
}

/** The first two rows of one group that differ in a value. NaN is no value. */
function firstDifference(
  entries: Int32Array,
  groupOf: PerRow,
  valueOf: PerRow,
): [number, number] | undefined {
  const firsts = new Map<number, number>();
  for (const entry of entries) {
    if (Number.isNaN(valueOf(entry))) continue;
    const first = firsts.get(groupOf(entry));
    if (first === undefined) firsts.set(groupOf(entry), entry);
    else if (valueOf(first) !== valueOf(entry)) return [first, entry];
  }
  return undefined;
}

function* unreadMarkets(bookings: Bookings): Generator<string> {
  const { rows, columns, options, markets, day, days } = bookings;
  const departureOf: PerRow = (entry) => day(entry) * Math.max(1, markets.names.length) + markets.of(entry);
  const remedy = (names: string): string => columnOption('marketColumn', withMarketColumn(bookings, names));
  for (const samples of columns.roles.markets) {
    for (const column of samples.map(glancer(bookings))) {
      const [numberOf, blank] = [nameNumbers(column), column.map(isBlank)];
      // Once markets are told apart, a flight's number may well change from day to day.
      const groupOf = options.marketColumn === undefined ? () => 0 : departureOf;
      if (!firstDifference(rows.entries, groupOf, (entry) => (blank(entry) ? NaN : numberOf(entry))))
        continue;
      const names = [...new Map(rows.textsOf(column).map((text) => [nameKey(text), text])).values()];
      yield (
        `Warning: ${column.heading} holds ${listed(names)}, whose bookings are added up as one market. ` +
        `Add ${remedy(headingList(samples))}, or keep one with ${optionName('where')}.`
      );
      return;
    }
  }
  const { times, heading, text } = days.departure;
  if (!times || options.nights !== undefined) return;
  const pair = firstDifference(
    rows.entries,
    departureOf,
    times.map((time) => (time ? Number(time.slice(0, 5).replace(':', '')) : NaN)),
  );
  if (pair)
    yield (
      `Warning: ${text(pair[0])} has two departure times, ${pair.map((entry) => times.text(entry)).join(' and ')}, which are added up as one departure. ` +
      `For a market at each time of day, add ${remedy(heading)}.`
    );
}

function* unreadMonths({ columns: { wholeDate } }: Bookings): Generator<string> {
  if (wholeDate)
    yield (
      `Warning: ${wholeDate[2].heading} looks like the day of a month, and the same day of all months counts as one departure. ` +
      `Use ${columnOption('departure', headingList(wholeDate))}.`
    );
}

/** Each cabin has seats of its own, so it is a market, and no class. */
function* unreadCabins(bookings: Bookings): Generator<Suspicion> {
  const { rows, columns, classColumn } = bookings;
  const [[cabin], [better]] = [columns.roles.cabin.map(glancer(bookings)), columns.roles.classes];
  if (classColumn && better && HEADINGS.cabin.test(wordsOf(classColumn.heading)))
    yield {
      notice:
        `Warning: ${classColumn.heading} is read as the class, although the file has ${better.heading}, and cabins do not share their seats. ` +
        `Use ${columnOption('class', better.heading)} ${columnOption('marketColumn', withMarketColumn(bookings, classColumn.heading))}.`,
    };
  const names = cabin
    ? [...new Map(rows.textsOf(cabin).map((text) => [nameKey(text), text])).values()].filter(
        (text) => !isBlank(text),
      )
    : [];
  if (names.length < 2) return;
  const marketColumn = withMarketColumn(bookings, cabin.heading);
  yield {
    notice: `Warning: ${cabin.heading} holds ${listed(names)}, whose seats are added up as one cabin. For a market in each, use ${columnOption('marketColumn', marketColumn)}.`,
    reason: 'Each cabin has seats of its own, and so is a market.',
    remedy: { marketColumn },
  };
}

/** Where each row is one night of its stay, only the date of that night gives the rooms taken. */
function* unreadNight({ columns, options }: Bookings): Generator<string> {
  const night = columns.roles.stay?.night;
  if (!night || (options.nights === undefined && positionsOf(options.departure!, [night.heading]).length > 0))
    return;
  yield (
    `Warning: each row is one night of a stay, that of ${night.heading}, so ${options.nights === undefined ? 'all its nights count on the day of arrival' : 'each stay counts many times'}. ` +
    `Use ${columnOption('departure', night.heading)}${options.nights === undefined ? '' : ` without ${optionName('nights')}`}.`
  );
}

/** What other checks have found out about the rows. */
export interface Known {
  /** They hold a running total. */
  totals: boolean;
  /** Each is one night of a stay. */
  nightly: boolean;
}

export const unreadColumns = (bookings: Bookings, fates: Fates, known: Known): Suspicion[] => [
  ...[
    ...unreadMonths(bookings),
    ...unreadNight(bookings),
    ...unreadStatus(bookings, fates),
    ...(known.totals ? [] : unreadCounts(bookings, known.nightly)),
    ...unreadMarkets(bookings),
  ].map((notice) => ({ notice })),
  ...unreadCabins(bookings),
];
