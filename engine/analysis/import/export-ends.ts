/* Where an export begins and ends. Cells beyond its ends would be taken for cells that sold nothing. */
import { dayLabel } from '../../files/dates.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import { type Bookings, soldOn } from './bookings.js';
import { type Coverage, coverageOf } from './coverage.js';
import type { Fates } from './fates.js';
import { DayCounts, YEAR_GAP } from './strays.js';
import type { Suspicion } from './suspicion.js';

/** By chance, an export lacks this many early sales once in three thousand times. */
const LEAST_MISSING = 8;
/** The least share of its bookings that the first departure must lack. */
const LEAST_SHARE_MISSING = 0.25;

/**
 * Whether the first departures lack the early sales that the later ones have. A group's rows count once, as they come
 * on one day. The early half is compared with what it would hold if it had been booked as the late half was.
 */
function lacksEarlySales(bookings: Bookings, firstSale: number, lastSale: number): boolean {
  const { rows, day, lead } = bookings;
  const leadsByDay = new Map<number, Set<number>>();
  for (const entry of rows.entries)
    if (day(entry) >= firstSale && day(entry) <= lastSale)
      (leadsByDay.get(day(entry)) ?? leadsByDay.set(day(entry), new Set()).get(day(entry))!).add(
        Math.floor(lead(entry)),
      );
  const days = [...leadsByDay.keys()].sort((a, b) => a - b);
  const early = days.slice(0, days.length >> 1);
  const late = days.slice(early.length);
  const lateLeads = Float64Array.from(late.flatMap((each) => [...leadsByDay.get(each)!])).sort();
  let [within, missing, expected, seen, firstShare] = [0, 0, 0, 0, 0];
  for (const each of early) {
    while (lateLeads[within] <= each - firstSale) within++;
    if (each === early[0]) firstShare = 1 - within / lateLeads.length;
    missing += (lateLeads.length - within) / late.length;
    expected += within / late.length;
    seen += leadsByDay.get(each)!.size;
  }
  return firstShare >= LEAST_SHARE_MISSING && missing * Math.min(1, seen / expected) >= LEAST_MISSING;
}

/** A busy export has a sale every day, but a weekend may pass without one. */
const LEAST_SILENCE = 3;

const dateOf = (day: number): string => dayLabel(day, true);

/** A list of stays is cut by their arrivals, so its first and last nights are incomplete. */
function* suspectNights(
  { rows, days, asOf, until = Infinity }: Bookings,
  arrivals: DayCounts,
  stillOnSale: boolean,
): Generator<Suspicion> {
  const lastArrival = arrivals.last(YEAR_GAP);
  const [first, last] = [arrivals.first(YEAR_GAP), lastArrival].map((each) =>
    dayLabel(each, days.departure.dated),
  );
  const notice = `The first nights lack any guests who arrived before ${first}.`;
  if (stillOnSale || asOf !== undefined || until <= lastArrival) rows.notices.push(notice);
  else
    yield {
      notice: `${notice} The last ones lack those who arrive after ${last}: to leave them out, add ${optionName('until', last)}.`,
      remedy: { until: last },
    };
}

function* suspectStart(bookings: Bookings, { firstSale, lastSale }: Coverage): Generator<Suspicion> {
  if (bookings.from !== undefined || bookings.snapshots || !lacksEarlySales(bookings, firstSale, lastSale))
    return;
  const date = dateOf(firstSale);
  yield {
    notice:
      `No booking was made before ${date}, although later departures sold further ahead. ` +
      `If the export begins on that day, the first departures look too weak: add ${optionName('from', date)}.`,
    remedy: { from: date },
  };
}

function* suspectEnd({ asOf }: Bookings, coverage: Coverage, departures: DayCounts): Generator<Suspicion> {
  const { lastSale, lastNews, usualSilence } = coverage;
  const last = departures.last(YEAR_GAP);
  const unfinished = departures.daysBetween(lastSale + 2, Math.max(last, asOf ?? last));
  if (unfinished === 0) return;
  const [date, shown] = [dateOf(lastSale), dateOf(lastNews)];
  if (asOf === undefined)
    yield {
      notice:
        `The latest booking was made on ${date}, before the last ${counted(unfinished, 'departure')}. ` +
        `If those were still on sale, their demand looks too low: add ${optionName('asOf', shown)}, or leave them out with ${optionName('until', date)}.`,
      remedy: { asOf: shown },
    };
  else if (Math.min(asOf, last) - lastNews > Math.max(LEAST_SILENCE, 2 * usualSilence))
    yield {
      notice:
        `Warning: nothing was sold in the ${asOf - lastNews} days from ${shown} to ${dateOf(asOf)}, and they count as days without demand, so forecasts will be too low. ` +
        `If the export was made earlier, use ${optionName('asOf', shown)}.`,
    };
}

/** Names the first row whose sale or departure lies far from all others. */
function* suspectStrays(
  bookings: Bookings,
  { lastNews }: Coverage,
  departures: DayCounts,
  stillOnSale: boolean,
): Generator<Suspicion> {
  const { rows, day, asOf } = bookings;
  const [first, last] = [departures.first(YEAR_GAP), departures.last(YEAR_GAP)];
  const soldLate = (entry: number): boolean => asOf === undefined && soldOn(bookings, entry) > lastNews;
  const isStray = (entry: number): boolean => day(entry) < first || day(entry) > last || soldLate(entry);
  const count = rows.count(isStray);
  if (count === 0) return;
  const entry = rows.entries.find(isStray)!;
  const found = soldLate(entry)
    ? `was sold on ${dateOf(soldOn(bookings, entry))}, long after the other sales end on ${dateOf(lastNews)}`
    : `departs on ${dateOf(day(entry))}, far from the other departures, which run from ${dateOf(first)} to ${dateOf(last)}`;
  const more = count > 1 ? `, and the like holds for ${counted(count - 1, 'more row')}` : '';
  const notice = `Warning: row ${rows.table.row(entry)} ${found}${more}. Is the date mistyped?`;
  const cutOff = !stillOnSale && asOf === undefined && day(entry) > last;
  yield { notice, reason: notice, remedy: cutOff ? { until: dateOf(last) } : undefined };
}

export function suspectEnds(bookings: Bookings, fates: Fates): Suspicion[] {
  const { rows, days, day, nights } = bookings;
  const departures = new DayCounts();
  for (const entry of rows.entries) departures.add(day(entry));
  const coverage = days.departure.dated ? coverageOf(bookings, fates) : undefined;
  const ofSales = coverage
    ? [...suspectStart(bookings, coverage), ...suspectEnd(bookings, coverage, departures)]
    : [];
  const stillOnSale = ofSales.some(({ remedy }) => remedy?.asOf);
  return [
    ...(coverage ? suspectStrays(bookings, coverage, departures, stillOnSale) : []),
    ...ofSales,
    ...(rows.entries.some((entry) => nights(entry) > 1)
      ? suspectNights(bookings, departures, stillOnSale)
      : []),
  ];
}
