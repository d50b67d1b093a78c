import type { FlightsSpec } from '../flights.js';
import type { Stage } from './flight-shaders.js';
import { OFFER_FIELDS, SALES_PER_SERIES, SALES_PER_STEP } from './shaders/cabin.js';

/*
 * Windows resets a device that spends two seconds on one submission, so a long stage is cut into launches of so many
 * turns each. Selling is not cut: it takes a turn for each customer and each day, and no pass over the seats.
 */

/** Seats that one thread updates in a launch. At half a microsecond each, that is a quarter of the watchdog's time. */
export const LAUNCH_WORK = 1e6;
/** A small device's. */
const THREADS = 64;
const WORKGROUPS_AT_ONCE = 16;
/** A barrier costs about as much as this many seats. */
const BARRIER = 8;
/** Stands for all that are left, and is a whole number in single precision. */
const LAST_TURN = 2 ** 31;

const STAGES = {
  solveBidPrices: { field: 1, salesPerTurn: SALES_PER_STEP, passes: 2, closingTurns: 1 },
  expectRevenue: { field: 3, salesPerTurn: SALES_PER_SERIES, passes: 14, closingTurns: 0 },
};

/** The first turn of each launch, and the one after its last. `offers` holds the records of `flights`. */
export function launchesOf(
  stage: Stage,
  { capacity, fares, sliceEdges }: FlightsSpec,
  offers: Float32Array,
  flights: number,
  launchWork: number,
): Float32Array[] {
  if (stage === 'sell') return [Float32Array.of(0, LAST_TURN)];
  const { field, salesPerTurn, passes, closingTurns } = STAGES[stage];
  let longest = 0;
  for (let flight = 0, at = field; flight < flights; flight++) {
    let turns = 0;
    for (let slice = 0; slice < sliceEdges.length - 1; slice++) {
      let sales = 0;
      for (let offer = 0; offer < fares.length; offer++, at += OFFER_FIELDS)
        sales = Math.max(sales, offers[at]);
      turns += (sliceEdges[slice] - sliceEdges[slice + 1]) * (Math.ceil(sales / salesPerTurn) + closingTurns);
    }
    longest = Math.max(longest, turns);
  }
  const turnWork = passes * (capacity / THREADS + BARRIER) * Math.ceil(flights / WORKGROUPS_AT_ONCE);
  const each = Math.ceil(launchWork / turnWork);
  const count = Math.max(1, Math.ceil(longest / each));
  return Array.from({ length: count }, (_, launch) =>
    Float32Array.of(launch * each, launch === count - 1 ? LAST_TURN : (launch + 1) * each),
  );
}
