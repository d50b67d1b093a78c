import { dayLabel } from '../../files/dates.js';
import type { Bytes } from '../../files/decode.js';
import type { WrittenMarket } from '../../files/history/write.js';
import { lookAlikes } from '../../files/look-alikes.js';
import { tooManyParameters } from '../../model/market-checks.js';
import { InputError, optionError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import { type Bookings, readBookings } from './bookings.js';
import { findClasses } from './classes.js';
import { countDepartures, type Counting, forEachNight, Slices } from './count.js';
import { chooseEdges, largest } from './cuts.js';
import { findFareSteps } from './fare-steps.js';
import { interpret } from './interpret.js';
import { splitByMarket } from './markets.js';
import type { ImportOptions } from './options.js';
import { describeLeftOut, type LeftOut } from './rows.js';

export interface Imported {
  /** One without a name, unless the options name a column of markets. A list of bookings does not say what was on sale. */
  markets: WrittenMarket[];
  /** The day that the history shows. */
  asOf?: string;
  rowsUsed: number;
  leftOut: LeftOut[];
  /** The gravest first. They tell of the rows left out too. */
  notices: string[];
}

/** Is told the rows of the history so far, before memory is taken for them. It may refuse them. */
export type CheckSize = (rows: number) => void;

function chooseSlices(bookings: Bookings): Slices {
  const { rows, options, lead, nights, from, asOf = Infinity } = bookings;
  if (from !== undefined && from > asOf)
    throw optionError('from', `must not lie after ${optionName('asOf')}`);
  if (rows.all(nights).reduce((sum, each) => sum + each) > LIMITS.tableRows)
    throw new InputError(`has more nights than the limit of ${LIMITS.tableRows}`, options.source);
  const leads = rows.all(lead);
  const lastNights = rows.all((entry) => lead(entry) + nights(entry) - 1);
  const edges = options.edges ?? chooseEdges(leads, largest(lastNights));
  const cut = rows.count((entry) => lead(entry) + nights(entry) - 1 >= edges[0]);
  if (cut > 0)
    rows.notices.push(
      `Left out the last nights of ${counted(cut, 'row')}: booked ${edges[0]} or more days ahead, before the first slice.`,
    );
  return new Slices(edges, bookings);
}

/** A booking counts only in a slice that the export holds whole. */
function leaveOutUnobserved(
  { rows, options, day, lead, nights, from, snapshots }: Bookings,
  slices: Slices,
): void {
  if (from === undefined && !snapshots) return;
  const start = options.from ?? 'the first running total';
  const [horizon] = slices.edges;
  if (!rows.entries.some((entry) => slices.observed(day(entry), 0)))
    rows.notices.push(
      `No departure's first slice, of ${horizon} days before it, lies whole after ${start}, so the history lacks it. Shorter ${optionName('edges')} keep more bookings.`,
    );
  rows.leaveOut(`its slice began before ${start}, and is unobserved`, (entry) => {
    for (let night = 0; night < Math.min(nights(entry), horizon - lead(entry)); night++)
      if (slices.observed(day(entry) + night, slices.of(lead(entry) + night))) return false;
    return true;
  });
}

/** The days on which a market has bookings, earliest first. */
function bookedDays(bookings: Bookings, entries: Int32Array, slices: Slices): number[] {
  const days = new Set<number>();
  forEachNight(bookings, entries, slices.edges[0], (_, day) => days.add(day));
  return [...days].sort((a, b) => a - b);
}

function countMarkets(counting: Counting, checkSize?: CheckSize): WrittenMarket[] {
  const { bookings, slices } = counting;
  const {
    rows,
    options: { everyDay, source },
  } = bookings;
  const sliceEdges = slices.edges;
  let [size, skippedDays] = [0, 0];
  const markets = splitByMarket(rows, bookings.markets).map(({ name, entries }) => {
    const found = findClasses(bookings, entries);
    const { classes } = found;
    const excess = tooManyParameters({
      classes: classes.map((each) => ({ fare: 0, ...each })),
      sliceEdges: [...sliceEdges],
    });
    if (excess) throw new InputError(excess, source);
    const booked = bookedDays(bookings, entries, slices);
    const span = booked.at(-1)! - booked[0] + 1;
    const length = everyDay ? span : booked.length;
    const cells = slices.length * classes.length;
    if (length > LIMITS.departures || (size += length * cells) > LIMITS.tableRows) {
      const limits = `the limits are ${LIMITS.departures} departures and ${LIMITS.tableRows} rows`;
      const others = name === undefined ? '' : ` for "${name}", beside the other markets`;
      throw new InputError(
        `would make ${length} departures of ${cells} rows each${others}; ${limits}`,
        source,
      );
    }
    checkSize?.(size);
    skippedDays += span - length;
    const days = everyDay ? Array.from({ length }, (_, index) => booked[0] + index) : booked;
    const departures = countDepartures(counting, entries, days, found);
    const faresOn = findFareSteps(bookings, entries, found, sliceEdges);
    if (faresOn)
      for (const [index, day] of days.entries())
        departures[index] = { ...departures[index], fares: faresOn(day) };
    return { name, classes, sliceEdges, departures };
  });
  if (markets.some(({ departures }) => departures[0].fares))
    rows.notices.push(
      'Fares changed over time, so each row of the history has the fare that was in force, and not the mean.',
    );
  if (skippedDays > 0)
    rows.notices.push(
      `No booking for ${counted(skippedDays, bookings.days.departure.dated ? 'day' : 'number')} between the first departure and the last: ` +
        `taken as no departure. If those were on sale and sold nothing, add ${optionName('everyDay', 'true')}.`,
    );
  return markets;
}

const warningsFirst = (notices: readonly string[]): string[] =>
  notices.toSorted((a, b) => Number(b.startsWith('Warning')) - Number(a.startsWith('Warning')));

/** Counts a list of bookings by market, departure, slice and class, in one pass over the file. */
export async function importHistory(
  bytes: Bytes,
  options: ImportOptions,
  checkSize?: CheckSize,
): Promise<Imported> {
  const { bookings, fates, suspicions } = interpret(await readBookings(bytes, options));
  const { rows, seats, asOf, classColumn } = bookings;
  const slices = chooseSlices(bookings);
  leaveOutUnobserved(bookings, slices);
  const falls = rows.count((entry) => seats(entry) < 0);
  if (falls > 0)
    rows.notices.push(`The running total falls in ${counted(falls, 'row')}, which counts as cancellations.`);
  const cancellable = falls > 0 || fates.cancelledOn !== undefined;
  const markets = countMarkets({ bookings, fates, slices, cancellable }, checkSize);
  return {
    markets,
    asOf: asOf === undefined ? undefined : dayLabel(asOf, bookings.days.departure.dated),
    rowsUsed: rows.entries.length,
    leftOut: rows.leftOut,
    notices: warningsFirst([
      ...rows.warnings(),
      ...rows.leftOut.map(describeLeftOut),
      ...rows.table.notices,
      ...rows.notices,
      ...lookAlikes('classes', classColumn ? rows.textsOf(classColumn) : []),
      ...lookAlikes('markets', bookings.markets.names),
      ...suspicions.map(({ notice }) => notice),
    ]),
  };
}
