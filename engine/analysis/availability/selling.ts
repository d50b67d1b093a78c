/*
 * A market's sales as the inference takes them. A class with one seat left is closed to a party of two, who buy the
 * next class or stay away. So where parties are common, a class is a product for each size of party, and that for
 * the largest closes first. Without that, an airline whose bookings hover at their limits seems to sell up far too well.
 */
import { sum } from '../../support/sum.js';
import type { DepartureSales, MarketSales, Sale } from './sales.js';
import { fullestOf, LOAD_STEP, type Period, periodsOf, STEP, type Timeline, timelineOf } from './timeline.js';

/** So many equal rows in a row are one party. */
const LARGEST_PARTY = 4;
/** A size of party is told apart where it, and the larger ones, each make this share of the sales. */
const COMMON = 0.05;
const MOST_SIZES = 3;
/** A departure below this share of its seats is never taken for sold out. */
const FULL = { seatsKnown: 0.95, seatsUnknown: 0.8 };

export interface Selling {
  /** The classes that ever sold, dearest first. */
  sold: readonly number[];
  /** The sizes of party that are told apart. A product is `sizes` · its class's place in `sold` + its size − 1. */
  sizes: number;
  products: number;
  periods: readonly Period[];
  timelines: readonly Timeline[];
  /** [departure]: its day, and its week from 0. */
  days: readonly number[];
  weeks: readonly number[];
  /** [slice][product]: sales a day. */
  meanRates: Float64Array;
  /** [slice][size]: its share of the seats sold. */
  seatShares: Float64Array;
  /** The load from which a departure can be sold out. */
  fullLoad: number;
}

/** A list with a row for each passenger has parties as equal rows. Counted one by one, they would pass for a burst of demand. */
function withParties(departures: readonly DepartureSales[]): readonly DepartureSales[] {
  if (departures.some(({ sales }) => sales.some(({ seats }) => seats !== 1))) return departures;
  const fields = ['lead', 'classIndex', 'cancelledLead'] as const;
  return departures.map((departure) => {
    const parties: Sale[] = [];
    for (const sale of departure.sales) {
      const last = parties.at(-1);
      if (last && last.seats < LARGEST_PARTY && fields.every((field) => last[field] === sale[field]))
        last.seats++;
      else parties.push({ ...sale });
    }
    return { ...departure, sales: parties };
  });
}

function meanRatesOf(
  timelines: readonly Timeline[],
  periods: readonly Period[],
  products: number,
): Float64Array {
  const slices = periods.at(-1)!.slice + 1;
  // Half a sale and a day more keep every rate above 0.
  const [sales, onSale] = [new Float64Array(slices * products).fill(0.5), new Float64Array(slices).fill(1)];
  for (const { kind, period, product, days } of timelines) {
    for (let step = 0; step < kind.length; step++) {
      const { slice } = periods[period[step]];
      onSale[slice] += days[step];
      if (kind[step] === STEP.sale) sales[slice * products + product[step]]++;
    }
  }
  return sales.map((count, cell) => count / onSale[Math.floor(cell / products)]);
}

function seatSharesOf(sales: readonly Sale[], sliceEdges: readonly number[], sizes: number): Float64Array {
  const seats = new Float64Array((sliceEdges.length - 1) * sizes).fill(1);
  for (const sale of sales)
    seats[sliceEdges.findLastIndex((edge) => edge > sale.lead) * sizes + Math.min(sizes, sale.seats) - 1] +=
      sale.seats;
  return seats.map((count, at) => count / sum(seats.subarray(at - (at % sizes), at - (at % sizes) + sizes)));
}

/** @param bySize Whether to tell sizes of party apart, where they are common. */
export function sellingOf(market: MarketSales, bySize: boolean): Selling {
  const { sliceEdges, asOf = Infinity } = market;
  const departures = withParties(market.departures);
  const sales = departures.flatMap((departure) => departure.sales.filter(({ seats }) => seats > 0));
  const sold = [...new Set(sales.map(({ classIndex }) => classIndex))].sort((a, b) => a - b);
  const isCommon = (size: number): boolean =>
    sales.filter(({ seats }) => seats === size).length >= COMMON * sales.length &&
    sales.filter(({ seats }) => seats > size).length >= COMMON * sales.length;
  let sizes = 1;
  while (bySize && sizes < MOST_SIZES && isCommon(sizes)) sizes++;
  const productOf = ({ classIndex, seats }: Sale): number =>
    sizes * sold.indexOf(classIndex) + Math.min(sizes, seats) - 1;
  const [periods, fullest, products] = [periodsOf(sliceEdges), fullestOf(departures), sizes * sold.length];
  const timelines = departures.map((departure) =>
    timelineOf(
      departure,
      departure.capacity || fullest,
      Math.max(0, departure.day - asOf),
      periods,
      productOf,
    ),
  );
  const weekOf = (index: number): number => Math.floor(departures[index].day / 7);
  let week = 0;
  const full = departures.some(({ capacity }) => capacity) ? FULL.seatsKnown : FULL.seatsUnknown;
  return {
    sold,
    sizes,
    products,
    periods,
    timelines,
    days: departures.map(({ day }) => day),
    weeks: departures.map((_, index) => (index > 0 && weekOf(index) > weekOf(index - 1) ? ++week : week)),
    meanRates: meanRatesOf(timelines, periods, products),
    seatShares: seatSharesOf(sales, sliceEdges, sizes),
    fullLoad: Math.round(full / LOAD_STEP),
  };
}
