import type { Departure } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import type { Market } from '../../model/market-fields.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { sum } from '../../support/sum.js';
import { median } from '../estimate/quantile.js';

/** The fullest departure shows the seats if this share of all departures, and at least so many, ended `within` of it. */
const EVIDENT = { share: 0.08, count: 4, within: 0.03 };
/** Where departures have their own seats, the market's are the median of the latest so many. */
const LATEST = 29;

/** Those who turned up, or who are on hand at a departure that is still on sale. */
const passengersOf = (departure: Departure, classes: number): number =>
  departure.noShows
    ? sum(bookingsOnHand(departure, classes)) - sum(departure.noShows)
    : sum(departure.bookings);

/** The seats of a market that was given none. Unless the history states them or keeps filling them, they are only assumed. */
export function fitSeats(
  history: readonly Departure[],
  classes: number,
): Pick<Market, 'capacity' | 'assumedCapacity'> & { caveat?: string } {
  const stated = history.flatMap(({ capacity }) => capacity || []);
  if (stated.length > 0) return { capacity: Math.round(median(stated.slice(-LATEST))) };
  const passengers = history.map((departure) => passengersOf(departure, classes));
  const fullest = passengers.reduce((most, each) => Math.max(most, each), 1);
  const capacity = Math.min(LIMITS.seats, Math.ceil(fullest));
  const full = passengers.filter((each) => each >= (1 - EVIDENT.within) * fullest).length;
  const isEvident = full >= Math.max(EVIDENT.count, EVIDENT.share * history.length);
  const limit = isEvident ? '' : ' Bid prices use that figure, and forecasts may exceed it.';
  const caveat = `A history does not show the capacity: it is taken as ${capacity}, from the fullest departure.${limit} Give the real one with ${optionName('capacity')}.`;
  return { capacity, ...(!isEvident && { assumedCapacity: capacity }), caveat };
}
