import { bookingLimit } from '../../engine/control/overbooking/limits.js';
import { KEPT } from '../../engine/control/plan/scenarios.js';
import { MOST_SEATS, USUAL_PROGRAMS } from '../../engine/control/plan/reduced-flight.js';
import { expectedCustomers } from '../../engine/model/customers.js';
import { dispersionAt } from '../../engine/model/departure-effects.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { Cost } from '../support/cost.js';

/** One step of the dynamic program for one seat: for Poisson demand that all flies, and otherwise. */
const SECONDS = { plain: 4e-9, general: 3e-8 };
/** A price in the answer, as a number and as text. */
const BYTES_PER_PRICE = 50;
/** Many are followed by an expected revenue, which costs as much again. */
const SAFE_PROGRAMS = 2 * USUAL_PROGRAMS;

/** Of one plan for a market. The safe one takes many small programs besides. */
export function planCost(market: Market, bare = false): Cost {
  const { sliceEdges, classes, cancellation, recorded } = market;
  const [days, slices, places] = [sliceEdges[0], sliceEdges.length - 1, bookingLimit(market)];
  const perStep = cancellation || dispersionAt(market, 1) > 1 ? SECONDS.general : SECONDS.plain;
  const customers = Math.min(expectedCustomers(market), slices * (20 * places + 2000));
  const program = (share: number): number =>
    perStep * share * places * (days + 2 * share * customers) + 1e-7 * slices * classes.length ** 2;
  const safe = recorded && !bare;
  return {
    seconds: program(1) + (safe ? SAFE_PROGRAMS * program(Math.min(1, MOST_SEATS / places)) : 0),
    bytes:
      places * (8 * days + BYTES_PER_PRICE * slices) + (safe ? 16 * KEPT * slices * (classes.length + 1) : 0),
  };
}
