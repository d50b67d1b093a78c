import { ROUNDS } from '../../engine/control/network/controls.js';
import { KEPT } from '../../engine/control/plan/scenarios.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import { planCost } from '../optimize/cost.js';
import { type Cost, sumOfCosts } from '../support/cost.js';
import { learningCost } from '../support/learning-cost.js';

/** The forecast at one slice edge, one cell of it, and one booking limit. */
const SECONDS = { edge: 6e-5, cell: 3e-8, limit: 1e-6 };
/** A departure's forecast at one slice edge, and the point of its curve. */
const BYTES_PER_EDGE = 2000;
/** A limit, a bid price or a cell of a plan. */
const BYTES_PER_ENTRY = 80;

/** The days on which any slice ends, of departures that lie within `span` days. */
const calendarDays = ({ sliceEdges }: Pick<Market, 'sliceEdges'>, departures: number, span: number): number =>
  Math.min(span + sliceEdges[0], departures * sliceEdges.length);

/** One pass of a forecaster over a history. */
export function replayCost(
  market: Market,
  choice: EstimatorChoice,
  departures: number,
  span: number,
  parts: Parts,
): Cost {
  const slices = market.sliceEdges.length - 1;
  const { seconds } = learningCost(market, choice, calendarDays(market, departures, span), parts);
  const { bytes } = learningCost(market, choice, departures, parts);
  return {
    seconds: seconds + departures * slices * (SECONDS.edge + SECONDS.cell * slices * market.classes.length),
    bytes: bytes + Math.min(departures, market.sliceEdges[0]) * slices * BYTES_PER_EDGE,
  };
}

export function forecastCost(
  market: Market,
  choice: EstimatorChoice,
  departures: number,
  span: number,
  parts: Parts,
): Cost {
  const replay = replayCost(market, choice, departures, span, parts);
  // Jumps are named by a second pass.
  return Object(choice.options).jumps
    ? sumOfCosts([replay, learningCost(market, choice, departures, parts)])
    : replay;
}

/** A dynamic program for each departure on sale, or for each leg and round of a network, and the answer's `limits`. */
export function controlsCost(market: Market, onSale: number, limits: number, inNetwork: boolean): Cost {
  const { seconds, bytes } = planCost(market, true);
  const cells = market.sliceEdges.length * market.classes.length;
  return {
    seconds: seconds * (KEPT + onSale * (inNetwork ? ROUNDS.cold : 1)) + limits * SECONDS.limit,
    bytes: bytes + BYTES_PER_ENTRY * (limits + onSale * (cells + market.capacity)),
  };
}
