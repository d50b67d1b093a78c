/*
 * Reads what was on sale from a list of bookings. Customers buy the cheapest class that is open, so a run of dear
 * sales without a cheap one shows a closure. hidden-offers.ts has the model, and docs/controls.md explains it.
 */
import { findingsOf } from './findings.js';
import { HiddenOffers } from './hidden-offers.js';
import type { InferredAvailability, MarketSales } from './sales.js';
import { type Selling, sellingOf } from './selling.js';
import { LOAD_BINS, STEP } from './timeline.js';

/** Rounds of learning: to choose between models, and for the one in which each product closes on its own. */
const ROUNDS = { choice: 4, byProduct: 14 };
/** A model replaces a simpler one where it adds this much to the log-likelihood: about twice what chance does. */
const LEAST_GAIN = { fixed: 100, perSale: 0.005 };

const whenFull = (selling: Selling): HiddenOffers => new HiddenOffers(selling, [-1, selling.products - 1]);

const byProduct = (selling: Selling): HiddenOffers =>
  new HiddenOffers(
    selling,
    Array.from({ length: selling.products + 1 }, (_, state) => state - 1),
  );

/** The simplest of three models that the sales allow: nothing closes, all closes when the seats are gone, or each class on its own. */
function learnOffers(market: MarketSales): HiddenOffers | undefined {
  const selling = sellingOf(market, false);
  const sales = selling.timelines.reduce(
    (count, { kind }) => count + kind.filter((each) => each === STEP.sale).length,
    0,
  );
  if (sales === 0) return undefined;
  const beats = (rival: HiddenOffers, simpler: HiddenOffers): boolean =>
    rival.logLikelihood - simpler.logLikelihood > LEAST_GAIN.fixed + LEAST_GAIN.perSale * sales;
  const full = whenFull(selling).learn(ROUNDS.choice);
  const byClass = byProduct(selling);
  for (let round = 0; selling.products > 1 && round < ROUNDS.byProduct; round++) {
    if (beats(byClass.learn(1), full)) return byProduct(sellingOf(market, true)).learn(ROUNDS.byProduct);
  }
  return beats(full, whenFull({ ...selling, fullLoad: LOAD_BINS }).learn(ROUNDS.choice)) ? full : undefined;
}

/** [slice][class]. A day counts by its pace and a size of party by its seats, so a share is one of the slice's demand. */
function openShares({ selling, courses, rates, lowest }: HiddenOffers, departure: number, classes: number) {
  const { sold, sizes, products, periods, timelines, meanRates, seatShares } = selling;
  const { period, days } = timelines[departure];
  const open = new Float64Array(meanRates.length);
  const whole = new Float64Array(open.length / products);
  for (let step = 0; step < days.length; step++) {
    const { slice } = periods[period[step]];
    const weight = days[step] * rates.pace[period[step]];
    whole[slice] += weight;
    for (let product = lowest[courses[departure][step]]; product >= 0; product--)
      open[slice * products + product] += weight;
  }
  return Float64Array.from({ length: whole.length * classes }, (_, cell) => {
    const slice = Math.floor(cell / classes);
    const place = sold.findIndex((fareClass) => fareClass >= cell % classes);
    if (place < 0) return 0;
    if (whole[slice] === 0) return 1;
    const shareOf = (size: number): number => open[slice * products + sizes * place + size] / whole[slice];
    let share = shareOf(0);
    for (let size = 1; size < sizes; size++)
      share -= seatShares[slice * sizes + size] * (shareOf(0) - shareOf(size));
    return share;
  });
}

/**
 * The share of each slice for which each class was on sale. A class that never sold opens with the next cheaper one,
 * and a slice that has not begun counts as open.
 */
export function inferAvailability(market: MarketSales): InferredAvailability {
  const { classes, sliceEdges, departures } = market;
  const offers = learnOffers(market);
  const allOpen = (): Float64Array => new Float64Array((sliceEdges.length - 1) * classes.length).fill(1);
  return {
    open: departures.map((_, departure) =>
      offers ? openShares(offers, departure, classes.length) : allOpen(),
    ),
    findings: offers ? findingsOf(offers, classes) : [],
  };
}
