/* Finds a running total by what it does, whatever its heading: one figure for each departure and day, that hardly ever falls. */
import { columnOption } from '../../files/bookings/columns-error.js';
import { Growth } from '../../files/bookings/growth.js';
import { HEADINGS, wordsOf } from '../../files/bookings/headings.js';
import { anyNumber } from '../../files/bookings/sample.js';
import type { Column } from '../../files/table.js';
import { optionName } from '../../support/option-name.js';
import { sum } from '../../support/sum.js';
import { type Bookings, soldOn } from './bookings.js';
import type { PerRow } from './rows.js';
import { inSeries, namingColumns, withMarketColumn } from './series.js';
import type { Suspicion } from './suspicion.js';

/** Some departures with about this many rows together are judged. */
const JUDGED_ROWS = 6000;
/** The sales of fewer slices than this may well rise from each to the next. */
const SURE_STEPS = 4;
const LEAST_STEPS = 12;

/** Each row with the one before it on its curve. */
interface Steps {
  pairs: [earlier: number, later: number][];
  curves: number;
  lead: PerRow;
}

/** Undefined unless nearly every curve has at most one row a day. */
function stepsOf(bookings: Bookings, judged: Int32Array, apart?: Column): Steps | undefined {
  const { entries, sameCurve } = inSeries(bookings, judged, apart);
  const pairs: Steps['pairs'] = [];
  let sameDay = 0;
  for (let at = 1; at < entries.length; at++) {
    if (!sameCurve(entries[at - 1], entries[at])) continue;
    if (bookings.lead(entries[at - 1]) === bookings.lead(entries[at])) sameDay++;
    else pairs.push([entries[at - 1], entries[at]]);
  }
  if (pairs.length < LEAST_STEPS || sameDay > 0.05 * pairs.length) return undefined;
  return { pairs, lead: bookings.lead, curves: entries.length - pairs.length - sameDay };
}

function growthOf({ pairs, lead }: Steps, valueOf: PerRow): Growth {
  const growth = new Growth();
  for (const [at, [earlier, later]] of pairs.entries())
    growth.add(valueOf(earlier), valueOf(later), lead(later), pairs[at - 1]?.[1] === earlier);
  return growth;
}

/** Whether a figure rises by much of its own size along each curve. A row's number or a price does not. */
function addsUp(steps: Steps, valueOf: PerRow, leastRise = 0.3): boolean {
  const { isOfTotals, rise, fall } = growthOf(steps, valueOf);
  const level = sum(steps.pairs.map(([, later]) => valueOf(later) || 0)) / steps.pairs.length;
  return isOfTotals && (rise - fall) / steps.curves > leastRise * level;
}

/** Whether a figure only tells the time, as the number of a snapshot or of a week does. */
function tellsTime(bookings: Bookings, { pairs, curves }: Steps, valueOf: PerRow): boolean {
  return [bookings.lead, (entry: number) => soldOn(bookings, entry)].some((timeOf) => {
    const seen = new Map<number, number>();
    const agree = pairs.every(
      ([, entry]) =>
        (seen.get(timeOf(entry)) ?? seen.set(timeOf(entry), valueOf(entry)).get(timeOf(entry))) ===
        valueOf(entry),
    );
    return agree && curves > 1 && seen.size < pairs.length;
  });
}

/** Snapshots are taken at even intervals or on set days before departure. Bookings come when they come. */
function isRegular({ lead }: Bookings, { pairs, curves }: Steps): boolean {
  const gaps = new Map<number, number>();
  for (const [earlier, later] of pairs)
    gaps.set(lead(earlier) - lead(later), (gaps.get(lead(earlier) - lead(later)) ?? 0) + 1);
  const leads = new Set(pairs.map(([, later]) => lead(later)));
  return Math.max(...gaps.values()) >= 0.7 * pairs.length || pairs.length >= 0.7 * curves * leads.size;
}

function judgedRows({ rows, day, markets }: Bookings): Int32Array {
  // A prime above 7, so that no weekday is preferred.
  const every =
    [1, 11, 37, 101, 367, 1009, 3001].find((step) => step * JUDGED_ROWS >= rows.entries.length) ?? 10_007;
  const first = day(rows.entries[0]) + markets.of(rows.entries[0]);
  return rows.entries
    .filter((entry) => (day(entry) + markets.of(entry) - first) % every === 0)
    .subarray(0, 10 * JUDGED_ROWS);
}

/** The revenue on the books is no price. */
function* suspectRevenue(bookings: Bookings): Generator<Suspicion> {
  const { options, price } = bookings;
  const steps = options.price !== undefined && stepsOf(bookings, judgedRows(bookings));
  if (!steps || !addsUp(steps, price, 0.9) || !addsUp(steps, bookings.seats)) return;
  // A fare rises too, but not in proportion to the bookings.
  if (addsUp(steps, (entry) => bookings.seats(entry) / (price(entry) || NaN), 0.5)) return;
  const reason = `${options.price} grows with the running total, so it is the revenue so far, and no price.`;
  yield {
    notice: `Warning: ${reason} Leave out ${optionName('price')}.`,
    reason,
    remedy: { price: undefined },
  };
}

export function* suspectTotals(bookings: Bookings): Generator<Suspicion> {
  const { rows, columns, options } = bookings;
  if (options.cumulative !== undefined) return yield* suspectRevenue(bookings);
  const seats = columns.of(rows.table, 'seats');
  const candidates = [
    ...(seats.length === 1 ? seats : []),
    ...[...columns.roles.cumulative, ...columns.roles.seats, ...columns.roles.counts].map((sample) =>
      columns.glanced(rows.table, sample),
    ),
  ].filter(({ texts }) => texts.length > 3);
  if (candidates.length === 0) return;
  const judged = judgedRows(bookings);
  for (const apart of [undefined, ...namingColumns(bookings).slice(0, 6)]) {
    const steps = stepsOf(bookings, judged, apart);
    const total =
      steps &&
      candidates.find((column) => {
        const valueOf = column.map(anyNumber);
        if (HEADINGS.daily.test(wordsOf(column.heading)) || !addsUp(steps, valueOf)) return false;
        return seats.includes(column) || (isRegular(bookings, steps) && !tellsTime(bookings, steps, valueOf));
      });
    if (!total) continue;
    const marketColumn = apart && withMarketColumn(bookings, apart.heading);
    const reason = `${total.heading} has one figure for each departure and day, and hardly ever falls`;
    const flags = [
      columnOption('cumulative', total.heading),
      ...(marketColumn ? [columnOption('marketColumn', marketColumn)] : []),
    ].join(' ');
    const instead = options.seats === undefined ? '' : ` in place of ${optionName('seats')}`;
    if (
      steps.pairs.length < SURE_STEPS * steps.curves &&
      !growthOf(steps, total.map(anyNumber)).isSurelyOfTotals
    )
      return yield {
        notice: `${reason}. If it is a running total, the bookings are miscounted: use ${flags}${instead}.`,
      };
    const ofLists = {
      seats: undefined,
      nights: undefined,
      status: undefined,
      cancelledOn: undefined,
      pricePer: undefined,
    };
    return yield {
      notice: `Warning: ${reason}, so it is a running total, and the bookings are miscounted. Use ${flags}${instead}.`,
      reason: `${reason}, so it is a running total.`,
      remedy: { ...ofLists, cumulative: total.heading, ...(marketColumn && { marketColumn }) },
    };
  }
}
