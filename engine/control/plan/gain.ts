import { Random, randomKey } from '../../../kernels/random.js';
import { toVector } from '../../model/block.js';
import { FADING } from '../../model/fares.js';
import { sum } from '../../support/sum.js';
import type { PlanBasis } from './planning-demand.js';

/** In percent of the recorded offers' revenue, with a range that holds the true gain about nine times in ten. */
export interface Gain {
  mean: number;
  low: number;
  high: number;
}

/** The gain is worked out for at least this many states. */
const GAINS = 200;
/** And the optimism of the plan for this many. */
const OPTIMISM_DRAWS = 40;
/**
 * In a market that drifts, the recorded offers met other demand than the plan will, and no state holds that. This is its
 * standard deviation as a share of revenue: the least with which the interval held on the seeds 5 to 12 of
 * `npm run bench -- regret`.
 */
const DRIFT_ERROR = 0.02;

/** Draws a state's independent demand from its uncertainty. The volumes take up the difference, so the recorded offers sell the same. */
function withDrawnLevels(
  state: Float64Array,
  sds: Float64Array,
  { offers }: PlanBasis,
  random: Random,
): Float64Array {
  const { slices, classes, linearSize } = offers.model;
  const drawn = state.slice();
  for (let slice = 0; slice < slices; slice++) {
    let surplus = 0;
    for (let cell = slice * classes; cell < (slice + 1) * classes; cell++) {
      const scale = (sds[cell] * sds[cell]) / state[cell];
      if (scale > 0) drawn[cell] = scale * random.gamma(state[cell] / scale);
      surplus += offers.open[cell] * (drawn[cell] - state[cell]);
    }
    const [volume, reach] = [linearSize + slice, offers.reach(state, slice)];
    if (reach > 0 && state[volume] > 0) drawn[volume] = Math.max(0, state[volume] - surplus / reach);
  }
  return drawn;
}

/** The recorded offers met busy and quiet weekdays, which earn less than as many average ones. This is the ratio. */
async function weekdayDiscount({ offers, flight }: PlanBasis, state: Float64Array): Promise<number> {
  const factors = offers.market.weekdayFactors;
  if (!factors) return 1;
  let total = 0;
  for (const factor of factors) total += factor * (await flight.bestRevenue(state, factor));
  return total / (sum(factors) * (await flight.bestRevenue(state)));
}

/**
 * A plan is fitted to the noise in the estimate too. If that noise costs L against the truth's own plan, the plan also
 * seems L better than that one, so its revenue is overstated by 2L. This is that share of the revenue.
 */
async function optimism(
  basis: PlanBasis,
  mean: Float64Array,
  sds: Float64Array,
  random: Random,
): Promise<number> {
  const { flight } = basis;
  const lossAt = async (state: Float64Array): Promise<number> =>
    1 - (await flight.revenue(state)) / (await flight.bestRevenue(state));
  let total = 0;
  for (let draw = 0; draw < OPTIMISM_DRAWS; draw++)
    total += await lossAt(withDrawnLevels(mean, sds, basis, random));
  return 2 * Math.max(0, total / OPTIMISM_DRAWS - (await lossAt(mean)));
}

/** The relative standard error of the recorded revenue, given its count of bookings: the fares' coefficient of variation over √count. */
function samplingErrorOf({ offers }: PlanBasis, state: Float64Array): number {
  const { recorded, market } = offers;
  const { bookings, revenue, squares } = offers.sales(state);
  const departures = Math.min(recorded.departures, (1 + FADING) / (1 - FADING));
  const spread = Math.max(0, (squares * bookings) / (revenue * revenue) - 1);
  return Math.sqrt((spread * (market.dispersion ?? 1)) / (recorded.bookings * departures));
}

/** What the reduced flight's plan gains over the recorded offers. `mean` is the mean of the plausible states. */
export async function gainOf(basis: PlanBasis, mean: Float64Array): Promise<Gain | null> {
  const { offers, flight, states } = basis;
  if (offers.recorded.bookings === 0) return null;
  const { priorSd } = offers.market;
  const sds = priorSd ? toVector(priorSd) : new Float64Array(mean.length);
  const random = new Random(randomKey('gain'));
  const discount = (await weekdayDiscount(basis, mean)) * (1 - (await optimism(basis, mean, sds, random)));
  const drifts = toVector(offers.market.driftSd).some((sd) => sd > 0);
  const [sampling, drift] = [samplingErrorOf(basis, mean), drifts ? DRIFT_ERROR : 0];
  const error = Math.sqrt(sampling * sampling + drift * drift);
  const copies = Math.ceil(GAINS / states.length);
  const gains: { gain: number; weight: number }[] = [];
  for (const { state, weight } of states) {
    for (let copy = 0; copy < copies; copy++) {
      const drawn = withDrawnLevels(state, sds, basis, random);
      const ratio = (await flight.revenue(drawn)) / offers.sales(drawn).revenue;
      const gain = 100 * (discount * ratio - 1 + error * random.normal());
      if (Number.isFinite(gain)) gains.push({ gain, weight: weight / copies });
    }
  }
  if (gains.length === 0) return null;
  gains.sort((a, b) => a.gain - b.gain);
  const total = sum(gains.map(({ weight }) => weight));
  function quantile(share: number): number {
    let left = share * total;
    return gains.find(({ weight }) => (left -= weight) <= 0)!.gain;
  }
  return {
    mean: sum(gains.map(({ gain, weight }) => gain * weight)) / total,
    low: quantile(0.025),
    high: quantile(0.975),
  };
}
