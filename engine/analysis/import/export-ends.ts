/* Where an export begins and ends. Cells beyond its ends would be taken for cells that sold nothing. */
import { dayLabel } from '../../files/dates.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import { type Bookings, soldOn } from './bookings.js';
import { largest, smallest } from './cuts.js';
import type { Fates } from './fates.js';
import type { ImportOptions } from './options.js';

/** A notice about something that the options do not allow for, with the options that would. */
export interface Suspicion {
  notice: string;
  remedy?: Pick<ImportOptions, 'from' | 'asOf' | 'until' | 'pricePer'>;
}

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
    if (day(entry) <= lastSale)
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

/** A list of stays is cut by their arrivals, so its first and last nights are incomplete. */
function suspectNights(
  { rows, days, day, asOf, until = Infinity }: Bookings,
  stillOnSale: boolean,
): Suspicion {
  const arrivals = rows.all(day);
  const [first, last] = [smallest(arrivals), largest(arrivals)].map((each) =>
    dayLabel(each, days.departure.dated),
  );
  const notice = `The first nights lack any guests who arrived before ${first}.`;
  if (stillOnSale || asOf !== undefined || until <= largest(arrivals)) return { notice };
  return {
    notice: `${notice} The last ones lack those who arrive after ${last}: to leave them out, add ${optionName('until', last)}.`,
    remedy: { until: last },
  };
}

function* suspectSales(bookings: Bookings, { cancelledOn }: Fates): Generator<Suspicion> {
  const { rows, day, from, asOf, snapshots } = bookings;
  const sales = rows.all((entry) => soldOn(bookings, entry));
  const [firstSale, lastSale] = [smallest(sales), largest(sales)];
  if (from === undefined && !snapshots && lacksEarlySales(bookings, firstSale, lastSale)) {
    const date = dayLabel(firstSale, true);
    yield {
      notice:
        `No booking was made before ${date}, although later departures sold further ahead. ` +
        `If the export begins on that day, the first departures look too weak: add ${optionName('from', date)}.`,
      remedy: { from: date },
    };
  }
  const unfinished = new Set(rows.all(day).filter((arrival) => arrival > lastSale + 1)).size;
  if (asOf === undefined && unfinished > 0) {
    const lastNews = rows.entries.reduce(
      (last, entry) => (cancelledOn && cancelledOn[entry] > last ? cancelledOn[entry] : last),
      lastSale,
    );
    const [date, shown] = [dayLabel(lastSale, true), dayLabel(lastNews, true)];
    yield {
      notice:
        `The latest booking was made on ${date}, before the last ${counted(unfinished, 'departure')}. ` +
        `If those were still on sale, their demand looks too low: add ${optionName('asOf', shown)}, or leave them out with ${optionName('until', date)}.`,
      remedy: { asOf: shown },
    };
  }
}

export function suspectEnds(bookings: Bookings, fates: Fates): Suspicion[] {
  const { rows, days, nights } = bookings;
  const ofSales = days.departure.dated ? [...suspectSales(bookings, fates)] : [];
  if (!rows.entries.some((entry) => nights(entry) > 1)) return ofSales;
  return [
    ...ofSales,
    suspectNights(
      bookings,
      ofSales.some(({ remedy }) => remedy?.asOf),
    ),
  ];
}
