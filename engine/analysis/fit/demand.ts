import type { Workspace } from '../../../kernels/backend.js';
import { FLOOR } from '../../../kernels/floor.js';
import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import type { Observation } from '../../../kernels/observation.js';
import { diagonalUncertainty } from '../../inference/belief/uncertainty.js';
import { Bound } from '../../inference/bound/bound.js';
import { HybridLikelihood } from '../../inference/likelihood/likelihood.js';
import { ModeFinder } from '../../inference/likelihood/newton.js';
import { type HybridModel, sellUp } from '../../model/demand/hybrid.js';
import { sum } from '../../support/sum.js';
import { type Exposure, exposureOf } from './exposure.js';

/** Before any data, an elasticity is this, give or take as much. At 1 the reference fare would be the best single fare. */
const USUAL_ELASTICITY = 1.5;

/** One state for a whole history. */
export interface DemandFit {
  state: Float64Array;

  /** How uncertain each parameter was before its own bookings were counted. */
  vagueSd: Float64Array;
  exposure: Exposure;
  /** False where nothing sets price-sensitive demand apart, so that all demand is called independent. */
  sensitive: boolean;
}

export type MeasuredFit = DemandFit & { errors: Float64Array };

interface Prior {
  mean: Float64Array;
  sd: Float64Array;
}

/** Bookings per unit of time on sale, drawn towards `usual` by one booking's worth of it. */
function rateOf({ bookings, open }: Observation, usual: number, counts: (cell: number) => boolean): number {
  return (
    (sum(bookings.filter((_, cell) => counts(cell))) + 1) /
    (sum(open.filter((_, cell) => counts(cell))) + 1 / usual)
  );
}

/**
 * Where a history cannot tell independent demand from volume, the likelihood is flat, and this wide prior decides. A cell's
 * independent demand is like that of its slice and class while a cheaper class was open, and the rest is volume.
 * It is at least `loyalShare` of the cell's bookings.
 */
function vaguePrior(
  { slices, classes, markups }: HybridShape,
  { total, pools: [undercut] }: Exposure,
  loyalShare: number,
): Prior {
  const overall = rateOf(undercut, rateOf(total, 1, () => true) / 2, () => true);
  const byClass = Array.from(markups, (_, index) =>
    rateOf(undercut, overall, (cell) => cell % classes === index),
  );
  const mean = new Float64Array(slices * (classes + 1) + 3).fill(USUAL_ELASTICITY);
  const sd = mean.slice();
  for (let slice = 0; slice < slices; slice++) {
    const bySlice = rateOf(undercut, overall, (cell) => Math.floor(cell / classes) === slice);
    let [booked, unexplained, reach] = [1, 0, 1];
    for (let index = 0, cell = slice * classes; index < classes; index++, cell++) {
      const loyal = (loyalShare * total.bookings[cell]) / (total.open[cell] + 1);
      mean[cell] = Math.max((bySlice * byClass[index]) / overall, loyal);
      sd[cell] = Math.max(mean[cell], overall, (2 * undercut.bookings[cell]) / (undercut.open[cell] + 1));
      booked += total.bookings[cell] - undercut.bookings[cell];
      unexplained += total.bookings[cell] - total.open[cell] * mean[cell];
      reach += total.lowest[cell] * sellUp(USUAL_ELASTICITY, markups[index]);
    }
    mean[slices * classes + slice] = Math.max(unexplained, booked / 10) / reach;
    sd[slices * classes + slice] = Math.max(overall, (2 * booked) / reach);
  }
  return { mean, sd };
}

/** The standard errors that constant demand and Poisson counts would give, up to the vague prior's standard deviations. */
export function standardErrors(model: HybridModel, fit: DemandFit, workspace: Workspace): Float64Array {
  const {
    state,
    vagueSd,
    exposure: { total, pools },
  } = fit;
  if (!fit.sensitive)
    return vagueSd.map(
      (sd, cell) => sd && Math.min(sd, Math.sqrt(total.bookings[cell] + 1) / total.open[cell]),
    );
  // A cell without bookings is no more certain than one with a single booking.
  const lifted = state.map((value, cell) =>
    cell < model.linearSize ? Math.max(value, Math.min(vagueSd[cell], 1 / total.open[cell])) : value,
  );
  const bound = new Bound(model, diagonalUncertainty(vagueSd), workspace);
  for (const pool of pools) bound.update(lifted, pool);
  const variances = new Float64Array(model.size);
  bound.variances(variances);
  return variances.map(Math.sqrt);
}

/** With independent demand alone, the likelihood peaks at each cell's bookings over its time on sale. */
function fitIndependent(model: HybridModel, exposure: Exposure): DemandFit {
  const { bookings, open } = exposure.total;
  const overall = rateOf(exposure.total, 1, () => true);
  const state = new Float64Array(model.size).fill(USUAL_ELASTICITY, model.levelSize);
  const vagueSd = new Float64Array(model.size);
  for (let cell = 0; cell < open.length; cell++) {
    state[cell] = open[cell] > 0 ? bookings[cell] / open[cell] : 0;
    vagueSd[cell] = 2 * Math.max(overall, state[cell]);
  }
  return { state, vagueSd, exposure, sensitive: false };
}

/** Censored Poisson maximum likelihood: a cell counts only for the time that it was on sale. A `start` near the answer saves time. */
export function fitDemand(
  model: HybridModel,
  departures: readonly Observation[],
  { loyalShare = 0, start }: { loyalShare?: number; start?: Float64Array } = {},
): DemandFit {
  const exposure = exposureOf(departures);
  if (!exposure.contrasted.includes(true)) return fitIndependent(model, exposure);
  const { mean: state, sd: vagueSd } = vaguePrior(model.hybrid, exposure, loyalShare);
  const likelihood = new HybridLikelihood(model.hybrid, departures.length);
  likelihood.observe(departures);
  new ModeFinder(likelihood, model.size).maximize(
    state,
    vagueSd.map((sd) => sd * sd),
    start,
  );

  for (let cell = 0; cell < model.linearSize; cell++)
    if (exposure.total.open[cell] === 0) state[cell] = FLOOR;
  return { state, vagueSd, exposure, sensitive: true };
}
