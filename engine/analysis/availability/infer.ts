/*
 * Reads what was on sale from a list of bookings. Customers buy the cheapest class that is open, so a run of dear
 * sales without a cheap one shows a closure. hidden-offers.ts has the model, and docs/controls.md its accuracy.
 */
import { findingsOf } from './findings.js';
import { HiddenOffers, type Selling } from './hidden-offers.js';
import type { DepartureSales, InferredAvailability, MarketSales, Sale } from './sales.js';
import { fullestOf, LOAD_BINS, LOAD_STEP, periodsOf, STEP, timelineOf } from './timeline.js';

/** Rounds of learning for three models: nothing ever closes, all closes when the seats are gone, and each class on its own. */
const ROUNDS = { never: 4, whenFull: 5, byClass: 16 };
const LARGEST_PARTY = 4;
/** A departure below this share of its seats is never taken for sold out. */
const FULL = { seatsKnown: 0.95, seatsUnknown: 0.8 };
/** A model is taken in place of a simpler one where it raises the log-likelihood by this much, and this much more for each sale. Chance alone gives about half. */
const LEAST_GAIN = { fixed: 100, perSale: 0.005 };

/** A list with a row for each passenger has parties as equal rows. Counted one by one, they would pass for a burst of demand. */
function withParties(departures: readonly DepartureSales[]): readonly DepartureSales[] {
  if (departures.some(({ sales }) => sales.some(({ seats }) => seats !== 1))) return departures;
  return departures.map((departure) => {
    const parties: Sale[] = [];
    for (const sale of departure.sales) {
      const last = parties.at(-1);
      const fields = ['lead', 'classIndex', 'cancelledLead'] as const;
      if (last && last.seats < LARGEST_PARTY && fields.every((field) => last[field] === sale[field]))
        last.seats++;
      else parties.push({ ...sale });
    }
    return { ...departure, sales: parties };
  });
}

function sellingOf({ classes, sliceEdges, asOf = Infinity, departures }: MarketSales): Selling {
  const periods = periodsOf(sliceEdges);
  const fullest = fullestOf(departures);
  const timelines = withParties(departures).map((departure) =>
    timelineOf(departure, departure.capacity || fullest, Math.max(0, departure.day - asOf), periods),
  );
  // Half a sale and a day more keep every rate above 0.
  const sales = new Float64Array((sliceEdges.length - 1) * classes.length).fill(0.5);
  const onSale = new Float64Array(sliceEdges.length - 1).fill(1);
  for (const { kind, period, fareClass, days } of timelines) {
    for (let step = 0; step < kind.length; step++) {
      const { slice } = periods[period[step]];
      onSale[slice] += days[step];
      if (kind[step] === STEP.sale) sales[slice * classes.length + fareClass[step]]++;
    }
  }
  const weekOf = (index: number): number => Math.floor(departures[index].day / 7);
  let week = 0;
  return {
    classes: classes.length,
    periods,
    timelines,
    weeks: departures.map((_, index) => (index > 0 && weekOf(index) > weekOf(index - 1) ? ++week : week)),
    meanRates: sales.map((count, cell) => count / onSale[Math.floor(cell / classes.length)]),
    fullLoad: Math.round(
      FULL[departures.some(({ capacity }) => capacity) ? 'seatsKnown' : 'seatsUnknown'] / LOAD_STEP,
    ),
  };
}

/** Each day counts by its pace, so a share is one of the slice's demand. A slice that has not begun is open. */
function openShares(
  { classes, periods, timelines, meanRates }: Selling,
  offers: HiddenOffers,
): Float64Array[] {
  return timelines.map(({ period, days }, departure) => {
    const open = new Float64Array(meanRates.length);
    const whole = new Float64Array(open.length / classes);
    for (let step = 0; step < days.length; step++) {
      const { slice } = periods[period[step]];
      const weight = days[step] * offers.rates.pace[period[step]];
      whole[slice] += weight;
      for (let fareClass = offers.lowest[offers.courses[departure][step]]; fareClass >= 0; fareClass--)
        open[slice * classes + fareClass] += weight;
    }
    return open.map((weight, cell) => {
      const ofSlice = whole[Math.floor(cell / classes)];
      return ofSlice > 0 ? weight / ofSlice : 1;
    });
  });
}

/** The share of each slice for which each class was on sale. A class that never sold opens with the next cheaper one. */
export function inferAvailability(market: MarketSales): InferredAvailability {
  const counts = new Float64Array(market.classes.length);
  for (const { sales } of market.departures)
    for (const { classIndex, seats } of sales) counts[classIndex] += Number(seats > 0);
  const sold = [...counts.keys()].filter((fareClass) => counts[fareClass] > 0);
  const selling = sellingOf(market);
  const needed = LEAST_GAIN.fixed + LEAST_GAIN.perSale * counts.reduce((a, b) => a + b);
  const allOpen = [-1, sold.at(-1) ?? counts.length - 1];
  const neverClosed = new HiddenOffers({ ...selling, fullLoad: LOAD_BINS }, allOpen).learn(ROUNDS.never);
  let offers = neverClosed;
  const rivals = [
    new HiddenOffers(selling, allOpen).learn(ROUNDS.whenFull),
    ...(sold.length > 1 ? [new HiddenOffers(selling, [-1, ...sold]).learn(ROUNDS.byClass)] : []),
  ];
  for (const rival of rivals) if (rival.logLikelihood - offers.logLikelihood > needed) offers = rival;
  const names = market.classes.map(({ name }) => name);
  return { open: openShares(selling, offers), findings: findingsOf(selling, offers, names) };
}
