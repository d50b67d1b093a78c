/*
 * A history shows well what the recorded offers sell, and badly what other offers would. So the states that it leaves
 * open differ in their elasticities, and each has the volumes under which the recorded offers sell what they did.
 */
import { exp, log } from '../../../kernels/portable-math.js';
import type { Market } from '../../model/market-fields.js';
import { sum } from '../../support/sum.js';
import { normalQuantile } from '../protection-levels.js';
import type { RecordedOffers } from './recorded-offers.js';
import type { ReducedFlight } from './reduced-flight.js';

/** So many elasticities are drawn, and at most so many are kept, each at the cost of a dynamic program. */
const DRAWN = 4096;
export const KEPT = 200;
/** Smaller elasticities are discarded: no customers ignore the fare altogether. */
const LEAST_ELASTICITY = 0.05;
/** `systematicSd` adds up the full effect of several changed assumptions, so only this share of it counts. */
const SYSTEMATIC_SHARE = 0.5;
/** The standard deviation of an elasticity over its value, in a market that states none. */
const UNSTATED_SD = 0.5;
/** The logarithm of an elasticity over the next anchor's: early customers usually mind the fare more. */
const FALL = [
  { mean: 0.2, sd: 0.4 },
  { mean: 0.5, sd: 0.5 },
];
/** A state in which the recorded offers forgo this share of revenue is half as likely as one in which they are the best. */
const USUAL_LOSS = 0.01;

export interface PlausibleState {
  state: Float64Array;
  /** The expected revenue of its own best plan. */
  best: number;
  /** Its probability by the bookings alone, and when the recorded offers count as evidence too. */
  byBookings: number;
  weight: number;
}

/** A sequence that fills the interval from 0 to 1 evenly; those of different prime bases fill a cube. */
function halton(index: number, base: number): number {
  let value = 0;
  for (let digit = 1 / base; index > 0; index = Math.floor(index / base), digit /= base)
    value += digit * (index % base);
  return value;
}

function elasticitySds({ demand, priorSd, systematicSd }: Market): number[] {
  return demand.elasticity.map((value, anchor) => {
    const own = priorSd?.elasticity[anchor] ?? UNSTATED_SD * value;
    const systematic = SYSTEMATIC_SHARE * (systematicSd?.elasticity[anchor] ?? 0);
    return Math.sqrt(own * own + systematic * systematic);
  });
}

const logPriorOfShape = (elasticity: readonly number[]): number =>
  -sum(
    FALL.map(({ mean, sd }, anchor) => {
      const distance = (log(elasticity[anchor] / elasticity[anchor + 1]) - mean) / sd;
      return (distance * distance) / 2;
    }),
  );

/** From the estimate's normal distribution times the prior of their shape, by systematic resampling. */
function drawElasticities(market: Market): { elasticity: number[]; share: number }[] {
  const sds = elasticitySds(market);
  const drawn = Array.from({ length: DRAWN }, (_, index) =>
    [3, 2, 5].map(
      (base, anchor) =>
        market.demand.elasticity[anchor] + sds[anchor] * normalQuantile(halton(index + 1, base)),
    ),
  ).filter((elasticity) => elasticity.every((value) => value >= LEAST_ELASTICITY));
  if (drawn.length === 0 || sum(sds) === 0) return [{ elasticity: market.demand.elasticity, share: 1 }];
  // In this order the kept ones spread evenly over the elasticity that matters most.
  drawn.sort((a, b) => a[1] - b[1]);
  const logs = drawn.map(logPriorOfShape);
  const highest = Math.max(...logs);
  const weights = logs.map((value) => exp(value - highest));
  const step = sum(weights) / KEPT;
  let reached = step / 2;
  return drawn.flatMap((elasticity, index) => {
    const copies = Math.floor((reached + weights[index]) / step) - Math.floor(reached / step);
    reached += weights[index];
    return copies > 0 ? [{ elasticity, share: copies / KEPT }] : [];
  });
}

function withElasticity(
  estimate: Float64Array,
  elasticity: readonly number[],
  offers: RecordedOffers,
): Float64Array {
  const { slices, linearSize, levelSize } = offers.model;
  const state = estimate.slice();
  state.set(elasticity, levelSize);
  for (let slice = 0; slice < slices; slice++) {
    const reach = offers.reach(state, slice);
    if (reach > 0) state[linearSize + slice] *= offers.reach(estimate, slice) / reach;
  }
  return state;
}

/** The states that the bookings alone leave open, with their probabilities. A study on a fitted market draws from these too. */
export const plausibleStates = (
  estimate: Float64Array,
  offers: RecordedOffers,
): { state: Float64Array; share: number }[] =>
  drawElasticities(offers.market).map(({ elasticity, share }) => ({
    state: withElasticity(estimate, elasticity, offers),
    share,
  }));

/**
 * The states that the history leaves open. The recorded offers earn the same in all of them, so the one with the lowest
 * best revenue is the one in which those offers were nearest to the best.
 */
export async function drawPlausibleStates(
  estimate: Float64Array,
  offers: RecordedOffers,
  flight: ReducedFlight,
): Promise<PlausibleState[]> {
  const states: PlausibleState[] = [];
  for (const { state, share } of plausibleStates(estimate, offers)) {
    states.push({ state, best: await flight.bestRevenue(state), byBookings: share, weight: share });
  }
  const least = Math.min(...states.map(({ best }) => best));
  for (const plausible of states)
    if (least > 0) plausible.weight /= 1 + (plausible.best / least - 1) / USUAL_LOSS;
  const total = sum(states.map(({ weight }) => weight));
  for (const plausible of states) plausible.weight /= total;
  return states;
}

/** The mean and the standard deviation of a figure over the states. */
export function momentsOf(
  states: readonly PlausibleState[],
  figure: (state: Float64Array) => number,
  by: 'weight' | 'byBookings' = 'weight',
): { mean: number; sd: number } {
  let [mean, square] = [0, 0];
  for (const plausible of states) {
    const value = figure(plausible.state);
    mean += plausible[by] * value;
    square += plausible[by] * value * value;
  }
  return { mean, sd: Math.sqrt(Math.max(0, square - mean * mean)) };
}
