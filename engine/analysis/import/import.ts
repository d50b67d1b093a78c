import { dayLabel, parseDate } from '../../files/dates.js';
import type { Bytes } from '../../files/decode.js';
import type { Departure, MarketLayout, ReadOptions } from '../../files/history/history.js';
import { tooManyParameters } from '../../model/market-checks.js';
import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { counted } from '../../support/text.js';
import { type BookingColumns, Bookings, type LeftOut } from './bookings.js';
import { classesByBand, classesByName } from './classes.js';
import { chooseBands, chooseEdges } from './cuts.js';

export interface ImportOptions extends BookingColumns, ReadOptions {
  /** Both fall, and the edges end with 0. They are chosen from the bookings where left out. */
  bands?: number[];
  edges?: number[];
  /** The last departure to keep, as a date or a number. */
  until?: string;
  /** Whether a day without any booking is a departure too. */
  everyDay?: boolean;
}

export interface Imported extends MarketLayout {
  /** A list of bookings does not say what was on sale. */
  departures: Pick<Departure, 'label' | 'bookings'>[];
  rowsUsed: number;
  leftOut: LeftOut[];
  notices: string[];
}

function leaveOutUnwanted(bookings: Bookings, { until, edges, bands, class: heading }: ImportOptions): void {
  if (until !== undefined) {
    const last = bookings.dated
      ? parseDate(/^\d{4}-/.test(until) ? until : '', 'day-first')
      : Number(until) - 1;
    if (Number.isNaN(last))
      throw new InputError(`--until must be ${bookings.dated ? 'a date such as 2026-03-31' : 'a number'}`);
    bookings.leaveOut(`the departure is after ${until}`, (entry) => bookings.day(entry) > last);
  }
  const horizon = edges?.[0] ?? LIMITS.days;
  bookings.leaveOut(
    `booked ${horizon} or more days ahead, before the first slice`,
    (entry) => bookings.lead(entry) >= horizon,
  );
  const lowest = bands?.at(-1) ?? 0;
  bookings.leaveOut(
    `the price is below the lowest band, ${lowest}`,
    (entry) => bookings.price(entry) < lowest,
  );
  if (heading === undefined) return;
  const column = bookings.table.required(heading);
  bookings.leaveOut(`${column.heading} is empty`, (entry) => column.text(entry) === '');
}

function departureDays(bookings: Bookings, cells: number, { everyDay, source }: ImportOptions): number[] {
  const days = [...new Set(bookings.all(bookings.day))].sort((a, b) => a - b);
  const length = everyDay ? days.at(-1)! - days[0] + 1 : days.length;
  if (length > LIMITS.departures || length * cells > LIMITS.tableRows) {
    const limits = `the limits are ${LIMITS.departures} departures and ${LIMITS.tableRows} rows`;
    throw new InputError(`would make ${length} departures of ${cells} rows each; ${limits}`, source);
  }
  return everyDay ? Array.from({ length }, (_, index) => days[0] + index) : days;
}

/** The two ways in which a list of bookings misleads about its departures. */
function* suspectedMisreadings(bookings: Bookings, days: readonly number[]): Generator<string> {
  const missing = days.at(-1)! - days[0] + 1 - days.length;
  if (missing > 0) {
    yield (
      `No booking for ${counted(missing, bookings.dated ? 'day' : 'number')} between the first departure and the last: ` +
      'taken as no departure. If those were on sale and sold nothing, add --every-day.'
    );
  }
  if (!bookings.dated) return;
  const lastSale = bookings.entries.reduce(
    (last, entry) => Math.max(last, Math.floor(bookings.day(entry) - bookings.lead(entry))),
    -Infinity,
  );
  const unfinished = days.filter((day) => day > lastSale + 1).length;
  if (unfinished > 0) {
    const date = dayLabel(lastSale, true);
    yield (
      `The latest booking was made on ${date}, before the last ${counted(unfinished, 'departure')}. ` +
      `If those were still on sale, their demand looks too low: add --until ${date}.`
    );
  }
}

/** Counts a list of bookings by departure, slice and class, in one pass over the file. */
export async function importBookings(bytes: Bytes, options: ImportOptions): Promise<Imported> {
  const bookings = await Bookings.read(bytes, options, options);
  leaveOutUnwanted(bookings, options);
  const sliceEdges = options.edges ?? chooseEdges(bookings.all(bookings.lead));
  const { classes, classOf } =
    options.class === undefined
      ? classesByBand(bookings, options.bands ?? chooseBands(bookings.all(bookings.price)))
      : classesByName(bookings, options.class);
  const excess = tooManyParameters({ classes, sliceEdges });
  if (excess) throw new InputError(excess, options.source);

  const cells = (sliceEdges.length - 1) * classes.length;
  const days = departureDays(bookings, cells, options);
  const counts = new Map(days.map((day) => [day, new Float64Array(cells)]));
  for (const entry of bookings.entries) {
    const slice = sliceEdges.findIndex((edge) => bookings.lead(entry) >= edge) - 1;
    counts.get(bookings.day(entry))![slice * classes.length + classOf(entry)]++;
  }
  return {
    classes,
    sliceEdges,
    departures: days.map((day) => ({ label: dayLabel(day, bookings.dated), bookings: counts.get(day)! })),
    rowsUsed: bookings.entries.length,
    leftOut: bookings.leftOut,
    notices: [...bookings.table.notices, ...suspectedMisreadings(bookings, days)],
  };
}
