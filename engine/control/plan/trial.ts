/*
 * A trial moves the cheapest fare of some slices on every other departure. Bookings D₀ at the usual fare and D₁ at one
 * that is Δ reference fares away tell the elasticity with the information Δ² · D₀ · D₁ / (D₀ + D₁) a pair of departures.
 */
import { createOffers } from '../../model/demand/demand-model.js';
import { sellUp } from '../../model/demand/hybrid.js';
import { dispersionAt } from '../../model/departure-effects.js';
import { sliceElasticity } from '../../model/elasticity.js';
import { sum } from '../../support/sum.js';
import type { PlanBasis } from './planning-demand.js';
import { momentsOf, type PlausibleState } from './scenarios.js';

/** Uncertainty that costs less than this share of revenue is not worth a trial. */
const LEAST_WORTH = 0.01;
/** The slices of a trial hold this share of that cost. */
const COVERED = 0.6;
/** A trial moves the cheapest fare by the first of these factors with which it is short, where the classes allow it. */
const STEPS = [1.2, 1.4, 1.7];
const SHORT = 40;
/** To halve a standard deviation takes three times the information that there is. */
const MORE_INFORMATION = 3;
const LEAST_DEPARTURES = 10;
/** Demand would have drifted away before a longer trial ended. */
const MOST_DEPARTURES = 1000;
/** Where a history shows no buy-down, a trial is sized for this share of the cheapest class's customers, and this elasticity. */
const SUPPOSED = { share: 0.5, elasticity: 1.5, sd: 0.75 };

export interface Trial {
  action: 'open' | 'close';
  /** By each slice's opening edge. */
  slices: { daysBefore: number; classes: string[] }[];
  /** The departures to try it on. Each should be followed by one with the usual offers. */
  departures: number;
  /** The percentage of revenue that knowing the elasticities would add. Null where the history shows no buy-down at all. */
  worth: number | null;
}

/** What is at stake in one slice, because its elasticity is uncertain. */
interface Stake {
  slice: number;
  /** The cheapest class that was usually on sale, and the price-sensitive bookings that it had. */
  usual: number;
  bookings: number;
  elasticity: number;
  sd: number;
  /** The revenue that is lost where the best offer is dearer than the one that seems best, and where it is cheaper. */
  close: number;
  open: number;
}

/** [state][slice][class]: what each offer earns beyond the value of its seats. */
function marginsOf({ offers: { model }, states }: PlanBasis, bidPrice: number): Float64Array[] {
  const offers = createOffers(model);
  return states.map(({ state }) => {
    model.offers(state, offers);
    return offers.revenue.map((revenue, cell) => revenue - bidPrice * offers.demand[cell]);
  });
}

const bestOf = (values: ArrayLike<number>): number =>
  Array.from(values).indexOf(Math.max(...Array.from(values)));

function lossesOf(rows: Float64Array[], states: readonly PlausibleState[]): Pick<Stake, 'close' | 'open'> {
  const chosen = bestOf(
    rows[0].map((_, index) => sum(rows.map((row, at) => states[at].weight * row[index]))),
  );
  const losses = { close: 0, open: 0 };
  for (const [at, row] of rows.entries()) {
    const best = bestOf(row);
    losses[best < chosen ? 'close' : 'open'] += states[at].byBookings * (row[best] - row[chosen]);
  }
  return losses;
}

function stakesOf(basis: PlanBasis, state: Float64Array, bidPrice: number): Stake[] {
  const { offers, states, sensitive } = basis;
  const { slices, classes, markups, anchorWeights } = offers.model.hybrid;
  const margins = marginsOf(basis, bidPrice);
  return Array.from({ length: slices }, (_, slice): Stake[] => {
    const usual = offers.cheapest(slice, 0.5);
    if (usual < 0) return [];
    if (!sensitive) {
      const bookings = SUPPOSED.share * state[slice * classes + usual];
      return [{ ...SUPPOSED, slice, usual, bookings, close: bookings, open: 0 }];
    }
    const { mean, sd } = momentsOf(
      states,
      (each) => sliceElasticity(anchorWeights, each, slice),
      'byBookings',
    );
    const bookings = momentsOf(
      states,
      (each) =>
        each[slices * classes + slice] * sellUp(sliceElasticity(anchorWeights, each, slice), markups[usual]),
    ).mean;
    const rows = margins.map((cells) => cells.subarray(slice * classes, (slice + 1) * classes));
    return [{ slice, usual, bookings, elasticity: mean, sd, ...lossesOf(rows, states) }];
  }).flat();
}

/** The shortest run of them that holds most of the loss. */
function shortestRun(stakes: Stake[]): Stake[] {
  const losses = stakes.map(({ close, open }) => close + open);
  const needed = COVERED * sum(losses);
  let run = stakes;
  for (let first = 0; first < stakes.length; first++) {
    let held = 0;
    const last = losses.findIndex((loss, at) => at >= first && (held += loss) >= needed);
    if (last >= 0 && last - first + 1 < run.length) run = stakes.slice(first, last + 1);
  }
  return run;
}

function trialOf(
  action: Trial['action'],
  factor: number,
  stakes: Stake[],
  { offers: { market } }: PlanBasis,
): Omit<Trial, 'worth'> {
  const { classes, sliceEdges, referenceFare } = market;
  const run = shortestRun(
    stakes.filter(({ usual }) => (action === 'close' ? usual > 0 : usual < classes.length - 1)),
  );
  let information = 0;
  const slices = run.map(({ slice, usual, bookings, elasticity }) => {
    const { fare } = classes[usual];
    const tried =
      action === 'close'
        ? Math.max(
            0,
            classes.findLastIndex((each) => each.fare >= fare * factor),
          )
        : classes.findIndex((each, index) => each.fare <= fare / factor || index === classes.length - 1);
    const step = (classes[tried].fare - fare) / referenceFare;
    const ratio = sellUp(elasticity, step);
    information += (step * step * bookings * ratio) / (1 + ratio) / dispersionAt(market, bookings);
    const moved = classes.slice(Math.min(tried, usual) + 1, Math.max(tried, usual) + 1);
    return { daysBefore: sliceEdges[slice], classes: moved.map(({ name }) => name) };
  });
  const sd = sum(run.map((stake) => stake.sd * stake.bookings)) / sum(run.map(({ bookings }) => bookings));
  const departures = Math.max(
    LEAST_DEPARTURES,
    5 * Math.ceil(MORE_INFORMATION / (sd * sd * information) / 5),
  );
  return { action, slices, departures };
}

/** `state` is the mean of the plausible states, and `bidPrice` the value of a seat. */
export function proposeTrial(basis: PlanBasis, state: Float64Array, bidPrice: number): Trial | null {
  const stakes = stakesOf(basis, state, bidPrice);
  const [close, open] = [sum(stakes.map((stake) => stake.close)), sum(stakes.map((stake) => stake.open))];
  const worth = basis.sensitive
    ? (close + open) / sum(basis.states.map(({ best, byBookings }) => best * byBookings))
    : null;
  if (worth !== null && !(worth >= LEAST_WORTH)) return null;
  for (const action of close >= open ? (['close', 'open'] as const) : (['open', 'close'] as const)) {
    const trials = STEPS.map((factor) => trialOf(action, factor, stakes, basis));
    const fewest = Math.max(SHORT, Math.min(...trials.map(({ departures }) => departures)));
    const trial = trials.find(({ departures }) => departures <= Math.min(fewest, MOST_DEPARTURES));
    if (trial) return { ...trial, worth: worth === null ? null : 100 * worth };
  }
  return null;
}
