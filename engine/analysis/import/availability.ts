/* Gives a history its `open` column: from the user's records, or inferred from the sales. */
import type { AvailabilityRecord, AvailabilityRecords } from '../../files/availability-records.js';
import type { WrittenMarket } from '../../files/history/write.js';
import { InputError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { unknownName } from '../../support/parse.js';
import { counted, nameKey } from '../../support/text.js';
import type { InferredAvailability, MarketSales, Sale } from '../availability/sales.js';
import { type CountedMarket, type Counting, forEachNight } from './count.js';
import {
  type ClassPlaces,
  limitsOf,
  openShares,
  partiesThatFit,
  SINGLE_SEATS,
} from './recorded-availability.js';
import { listed } from './rows.js';
import { matchMarkets } from './side-markets.js';

const SHOWN_MARKETS = 3;
/** What stands for the lowest open class when there is none. */
const NONE_OPEN = /^(?:|-+|none|null|n\/?a|closed|all closed|full|sold ?out)$/;

function salesOf({ bookings, fates, slices }: Counting, market: CountedMarket): MarketSales {
  const { options, seats, price, asOf } = bookings;
  const { classes, sliceEdges, departures, days, entries, classOf } = market;
  const byDay = new Map(days.map((day) => [day, [] as Sale[]]));
  forEachNight(bookings, entries, slices.edges[0], (entry, day, lead) => {
    if (seats(entry) === 0) return;
    const cancelledOn = fates.cancelledOn?.[entry] ?? NaN;
    byDay.get(day)?.push({
      lead: Math.floor(lead),
      classIndex: classOf(entry),
      seats: seats(entry),
      price: price(entry),
      cancelledLead: Number.isNaN(cancelledOn) ? undefined : day - cancelledOn,
    });
  });
  return {
    classes,
    banded: options.class === undefined,
    nights: options.nights !== undefined,
    dated: bookings.days.departure.dated,
    sliceEdges,
    asOf,
    departures: days.map((day, at) => ({
      day,
      capacity: departures[at].capacity,
      unobserved: departures[at].unobserved,
      sales: byDay.get(day)!.sort((a, b) => b.lead - a.lead),
    })),
  };
}

/** Four places, and a share above 0 stays so. */
const rounded = (share: number): number => (share > 1e-9 ? Math.max(1, Math.round(1e4 * share)) / 1e4 : 0);

/** A departure without shares has every class open. */
function setOpen({ departures }: CountedMarket, shares: readonly (Float64Array | undefined)[]): void {
  for (const [at, departure] of departures.entries())
    departures[at] = { ...departure, open: shares[at]?.map(rounded) ?? departure.bookings.map(() => 1) };
}

/** One line on all markets, from the clauses on each. */
function summarize(markets: readonly WrittenMarket[], findings: readonly string[][]): string {
  const lines = markets.flatMap(({ name }, at) =>
    findings[at].length > 0 ? [`${name === undefined ? '' : `on ${name}, `}${findings[at].join(', ')}`] : [],
  );
  const more = lines.length - SHOWN_MARKETS;
  return [...lines.slice(0, SHOWN_MARKETS), ...(more > 0 ? [`and the like on ${more} more`] : [])].join('; ');
}

/** A market's size, and a function that lists its sales when its turn comes. */
export interface MarketToInfer {
  departures: number;
  rows: number;
  sales(): MarketSales;
}

/** Calls `inferAvailability` for each market, wherever the caller has it run. */
export type InferEach = (markets: readonly MarketToInfer[]) => Promise<InferredAvailability[]>;

const toInfer = (counting: Counting, market: CountedMarket): MarketToInfer => ({
  departures: market.days.length,
  rows: market.entries.length,
  sales: () => salesOf(counting, market),
});

const canClose = ({ classes, entries }: CountedMarket): boolean => classes.length > 1 && entries.length > 0;

/** What the sales of a market's latest departures show of closures, such as "Q closes at half full". */
export async function closuresOf(
  counting: Counting,
  market: CountedMarket,
  latest: number,
  inferEach: InferEach,
): Promise<string[]> {
  const part = { ...market, days: market.days.slice(-latest), departures: market.departures.slice(-latest) };
  return canClose(market) ? (await inferEach([toInfer(counting, part)]))[0].findings : [];
}

export async function inferOpen(
  counting: Counting,
  markets: readonly CountedMarket[],
  inferEach: InferEach,
): Promise<void> {
  const closable = markets.filter(canClose);
  const inferred = await inferEach(closable.map((market) => toInfer(counting, market)));
  const found = new Map(closable.map((market, at) => [market, inferred[at]]));
  const findings = markets.map((market) => found.get(market)?.findings ?? []);
  const line = summarize(markets, findings);
  counting.bookings.rows.notices.push(
    line === ''
      ? 'The bookings show no class closing, so the history does not say what was on sale.'
      : `Availability, as the bookings show it: ${line}.`,
  );
  if (line === '') return;
  for (const [at, market] of markets.entries())
    setOpen(market, findings[at].length > 0 ? found.get(market)!.open : []);
}

/** Each class's mean fare over the markets that have it, to place it in one that never sold it. */
function faresOfAll(markets: readonly WrittenMarket[]): Map<string, number> {
  const sums = new Map<string, [sum: number, count: number]>();
  for (const { name, fare = NaN } of markets.flatMap(({ classes }) => classes)) {
    const [sum, count] = sums.get(nameKey(name)) ?? [0, 0];
    sums.set(nameKey(name), [sum + fare, count + 1]);
  }
  return new Map(Array.from(sums, ([key, [sum, count]]) => [key, sum / count]));
}

function placesIn(
  { classes }: WrittenMarket,
  fares: ReadonlyMap<string, number>,
  unknown: Set<string>,
  source?: string,
): ClassPlaces {
  const keys = classes.map(({ name }) => nameKey(name));
  const indices = new Map<string, number>();
  const find = (name: string): number =>
    indices.get(name) ?? indices.set(name, keys.indexOf(nameKey(name))).get(name)!;
  const refuse = ({ row }: AvailabilityRecord, message: string): InputError =>
    new InputError([{ field: `row ${row}`, message, option: 'fares' }], source);
  return {
    classes: classes.length,
    indexOf({ className }) {
      if (find(className) >= 0) return find(className);
      if (!fares.has(nameKey(className))) unknown.add(className);
      return undefined;
    },
    openWith(record) {
      const { className } = record;
      if (find(className) < 0 && NONE_OPEN.test(nameKey(className))) return 0;
      if (classes.length > 1 && classes.some(({ fare }) => fare === undefined))
        throw refuse(
          record,
          `the order of the classes is not known; give ${optionName('price')} or ${optionName('fares')}`,
        );
      if (find(className) >= 0) return find(className) + 1;
      const fare = fares.get(nameKey(className));
      if (fare !== undefined) return keys.findLastIndex((key) => fares.get(key)! >= fare) + 1;
      const names = classes.map(({ name }) => name);
      throw refuse(
        record,
        `${unknownName('class', className, names)}. If it has never sold, name it with its fare in ${optionName('fares')}`,
      );
    },
  };
}

/** How much of the time each class was closed, over the slices that have ended. */
function describeClosures(
  { classes, sliceEdges, departures, days }: CountedMarket,
  asOf = Infinity,
): string[] {
  const closed = new Float64Array(classes.length);
  let total = 0;
  for (const [at, { open }] of departures.entries())
    for (let slice = 0; days[at] - sliceEdges[slice + 1] <= asOf; slice++) {
      const length = sliceEdges[slice] - sliceEdges[slice + 1];
      total += length;
      for (const index of classes.keys())
        closed[index] += length * (1 - open![slice * classes.length + index]);
    }
  return classes.flatMap(({ name }, index) =>
    closed[index] > 0
      ? [`${name} was closed ${Math.max(1, Math.round((100 * closed[index]) / total))}% of the time`]
      : [],
  );
}

export function recordOpen(
  counting: Counting,
  markets: readonly CountedMarket[],
  records: AvailabilityRecords,
): void {
  const { rows, snapshots, asOf = Infinity } = counting.bookings;
  const ofMarket = matchMarkets(records, counting.bookings);
  const fares = faresOfAll(markets);
  const unknown = new Set<string>();
  let [all, recorded, soldEarlier, sold, soldClosed] = [0, 0, 0, 0, 0];
  for (const market of markets) {
    const byDay = ofMarket(market.name);
    const places = placesIn(market, fares, unknown, records.source);
    const ofSales = salesOf(counting, market);
    // The gain of a running total is no party.
    const parties = snapshots ? SINGLE_SEATS : partiesThatFit(ofSales);
    const shares = ofSales.departures.map(({ day, sales }) => {
      all++;
      if (!byDay?.has(day)) return undefined;
      recorded++;
      const limits = limitsOf(byDay.get(day)!, places);
      soldEarlier += Number(sales[0]?.lead > limits[0].lead);
      return openShares(limits, sales, market.sliceEdges, Math.max(0, day - asOf), parties);
    });
    setOpen(market, shares);
    for (const { bookings, open } of market.departures)
      for (const [cell, count] of bookings.entries()) {
        sold += count;
        if (open![cell] === 0) soldClosed += count;
      }
  }
  if (recorded === 0) throw new InputError('has no row for any departure of the bookings', records.source);
  const line = summarize(
    markets,
    markets.map((market) => describeClosures(market, asOf)),
  );
  rows.notices.push(`Availability, as recorded: ${line || 'no class was ever closed'}.`);
  if (soldEarlier > 0)
    rows.notices.push(
      `Sales began before the first record of availability on ${counted(soldEarlier, 'departure')}. Until that record every class counts as open.`,
    );
  if (recorded < all)
    rows.notices.push(
      `Warning: there is no record of availability for ${all - recorded} of ${counted(all, 'departure')}, so every class counts as open there.`,
    );
  if (unknown.size > 0)
    rows.notices.push(
      `Warning: the limits of ${listed([...unknown])} are not used, since no booking has such a class. Name one that has never sold with its fare in ${optionName('fares')}.`,
    );
  if (soldClosed > 0.02 * sold)
    rows.notices.push(
      `Warning: ${soldClosed} of ${counted(sold, 'booking')} fall in slices in which the records have their class closed. Check that the records belong to these bookings.`,
    );
}
