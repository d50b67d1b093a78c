/* From the rows in use to the markets of a history: their slices, departures, classes and counts. */
import type { Schedule } from '../../files/schedule.js';
import { tooManyParameters } from '../../model/market-checks.js';
import { InputError, optionError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import { capacitiesOf } from './capacities.js';
import { findClasses } from './classes.js';
import { countDepartures, type CountedMarket, type Counting, Slices } from './count.js';
import { chooseEdges, largest } from './cuts.js';
import { chooseDepartures, everyDayOf } from './departures.js';
import { findFareSteps } from './fare-steps.js';
import type { Interpreted } from './interpret.js';
import type { MarketDays } from './markets.js';
import type { PerRow } from './rows.js';
import { leaveOutUnscheduled } from './scheduled.js';
import type { Suspicion } from './suspicion.js';

/** Is told the rows of the history so far, before memory is taken for them. It may refuse them. */
export type CheckSize = (rows: number) => void;

/** A market takes about as much memory as this many rows of its history. */
const MARKET_ROWS = 10;

function chooseSlices(bookings: Bookings): Slices {
  const { rows, options, lead, nights, from, asOf = Infinity } = bookings;
  if (from !== undefined && from > asOf)
    throw optionError('from', `must not lie after ${optionName('asOf')}`);
  if (options.nights !== undefined && rows.all(nights).reduce((sum, each) => sum + each) > LIMITS.tableRows)
    throw new InputError(`has more nights than the limit of ${LIMITS.tableRows}`, options.source);
  const lastNight: PerRow = (entry) => lead(entry) + nights(entry) - 1;
  const longest = largest(rows.all(lastNight));
  const edges = options.edges ?? chooseEdges(rows.all(lead), longest);
  const cut = longest < edges[0] ? 0 : rows.count((entry) => lastNight(entry) >= edges[0]);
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

function countEach(
  counting: Counting,
  markets: readonly MarketDays[],
  checkSize?: CheckSize,
): CountedMarket[] {
  const { bookings, slices } = counting;
  const { everyDay, source } = bookings.options;
  const sliceEdges = slices.edges;
  const capacities = capacitiesOf(bookings);
  let size = 0;
  return markets.map((market) => {
    const { name, entries } = market;
    const found = findClasses(bookings, entries.length > 0 ? entries : bookings.rows.entries, name);
    const { classes } = found;
    const excess = tooManyParameters({
      classes: classes.map((each) => ({ fare: 0, ...each })),
      sliceEdges: [...sliceEdges],
    });
    if (excess) throw new InputError(excess, source);
    const length = everyDay ? market.days.at(-1)! - market.days[0] + 1 : market.days.length;
    const cells = slices.length * classes.length;
    if (length > LIMITS.departures || (size += length * cells) > LIMITS.tableRows) {
      const limits = `the limits are ${LIMITS.departures} departures and ${LIMITS.tableRows} rows`;
      const others = name === undefined ? '' : ` for "${name}", beside the other markets`;
      throw new InputError(
        `would make ${length} departures of ${cells} rows each${others}; ${limits}`,
        source,
      );
    }
    checkSize?.(size + MARKET_ROWS * markets.length);
    const days = everyDay ? everyDayOf(market.days) : market.days;
    const departures = countDepartures(counting, entries, days, found);
    const capacityOn = capacities(market);
    const faresOn = findFareSteps(bookings, entries, found, sliceEdges);
    for (const [index, day] of days.entries())
      departures[index] = { ...departures[index], capacity: capacityOn(day), fares: faresOn?.(day) };
    return { ...found, name, sliceEdges, departures, days, entries };
  });
}

export interface Counted {
  counting: Counting;
  markets: CountedMarket[];
  suspicions: Suspicion[];
}

export function countMarkets(
  { bookings, fates }: Interpreted,
  schedule?: Schedule | 'infer',
  checkSize?: CheckSize,
): Counted {
  const { rows, seats } = bookings;
  checkSize?.(MARKET_ROWS * bookings.markets.names.length);
  if (typeof schedule === 'object') leaveOutUnscheduled(bookings, schedule);
  rows.refuseIfMostAreFaulty();
  const slices = chooseSlices(bookings);
  leaveOutUnobserved(bookings, slices);
  const falls = rows.count((entry) => seats(entry) < 0);
  if (falls > 0)
    rows.notices.push(`The running total falls in ${counted(falls, 'row')}, which counts as cancellations.`);
  const counting = { bookings, fates, slices, cancellable: falls > 0 || fates.cancelledOn !== undefined };
  const chosen = chooseDepartures(bookings, slices.edges[0], schedule);
  const markets = countEach(counting, chosen.markets, checkSize);
  if (markets.some(({ departures }) => departures[0].fares))
    rows.notices.push(
      'Fares changed over time, so each row of the history has the fare that was in force, and not the mean.',
    );
  return { counting, markets, suspicions: chosen.suspicions };
}
