import { finalBidPrices } from '../../../kernels/cancellations.js';
import type { OverbookingSpec } from '../../../kernels/flights.js';
import { hazardOf } from '../../model/cancellation.js';
import type { Cancellation, Market } from '../../model/market-fields.js';

/** No flight holds more bookings than its seats and this many times as many again, plus a few for the smallest. */
const MOST_ALLOWANCE = 3;
const SPARE_PLACES = 20;
/** The limit leaves room for this many standard deviations of the passengers, beyond what fills the seats on average. */
const MARGIN = 4;
/** In top fares, where a market states no cost. */
const DEFAULT_COST = 2;

const mostBookings = (capacity: number): number => (1 + MOST_ALLOWANCE) * capacity + SPARE_PLACES;

export const deniedBoardingCostOf = ({ deniedBoardingCost, classes }: Market): number =>
  deniedBoardingCost ?? DEFAULT_COST * classes[0].fare;

/** The most bookings on hand that the dynamic program allows for: more than it would take even of the class that cancels most. */
export function bookingLimit({ capacity, cancellation }: Pick<Market, 'capacity' | 'cancellation'>): number {
  if (!cancellation) return capacity;
  const survival = Math.min(
    ...cancellation.noShow.map((noShow, fareClass) =>
      cancellation.rate.reduce((left, rates) => left * (1 - rates[fareClass]), 1 - noShow),
    ),
  );
  const passengers = capacity + MARGIN * (1 - survival + Math.sqrt(capacity * (1 - survival)));
  return Math.min(mostBookings(capacity), Math.ceil(passengers / survival));
}

/**
 * The classical fixed limit, for a control that knows nothing of cancellations: take bookings while one more costs less
 * in denied boardings than the lowest fare brings. It allows for no-shows alone, at their mean over the classes.
 */
export function staticLimit(market: Market, { noShow, refund }: Cancellation): number {
  const { capacity, classes } = market;
  const meanNoShow = noShow.reduce((sum, chance) => sum + chance) / noShow.length;
  const lowest = classes.length - 1;
  const netFare = classes[lowest].fare * (1 - refund[lowest] * meanNoShow);
  const limit = bookingLimit(market);
  const prices = new Float64Array(limit);
  finalBidPrices(capacity, { limit, deniedBoardingCost: deniedBoardingCostOf(market) }, meanNoShow, prices);
  return prices.filter((price) => price < netFare).length;
}

export function overbookingSpec(market: Market, limit = bookingLimit(market)): OverbookingSpec | undefined {
  const { cancellation } = market;
  return (
    cancellation && {
      limit,
      deniedBoardingCost: deniedBoardingCostOf(market),
      hazards: Float64Array.from(cancellation.rate.flat(), hazardOf),
      noShowHazards: Float64Array.from(cancellation.noShow, hazardOf),
      refunds: Float64Array.from(cancellation.refund),
    }
  );
}

/** What a user should know of the cost that a market is overbooked by. */
export function overbookingNotices(market: Market): string[] {
  const { name, cancellation, deniedBoardingCost, classes } = market;
  if (!cancellation) return [];
  if (deniedBoardingCost === undefined) {
    return [
      `The market "${name}" is overbooked as if turning a customer away cost ${Number(deniedBoardingCostOf(market).toFixed(2))}, twice the top fare. If your cost of a denied boarding is another, give it when you fit the market.`,
    ];
  }
  if (deniedBoardingCost >= classes[0].fare) return [];
  return [
    `In the market ${name}, the cost of a denied boarding (${deniedBoardingCost}) is below the top fare (${classes[0].fare}), so it pays to sell seats that do not exist, up to ${bookingLimit(market)} bookings. The cost should include the fare that is paid back.`,
  ];
}
