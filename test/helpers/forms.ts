import { simulateHistory } from '../../engine/analysis/simulate.js';
import type { Form } from '../../engine/inference/belief/form.js';
import type { LowRankBelief } from '../../engine/inference/belief/low-rank.js';
import type { Uncertainty } from '../../engine/inference/belief/uncertainty.js';
import { Bound } from '../../engine/inference/bound/bound.js';
import type { Block } from '../../engine/model/block.js';
import { type Demand, describeDemand } from '../../engine/model/demand/demand.js';
import type { Market } from '../../engine/model/market-fields.js';
import { parseMarket } from '../../engine/model/market.js';
import { createEstimator } from '../../engine/parts/create-estimator.js';
import { parseEstimator } from '../../engine/parts/table.js';
import { sum } from '../../engine/support/sum.js';
import { type Backend, withWorkspace } from '../../kernels/backend.js';
import type { Observation } from '../../kernels/observation.js';
import { randomKey } from '../../kernels/random.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';

/** About the same demand over other numbers of evenly spaced slices and classes. */
export function reshaped(market: Market, slices: number, classes: number): Market {
  const [oldSlices, oldClasses] = [market.sliceEdges.length - 1, market.classes.length];
  const days = Math.max(slices, market.sliceEdges[0]);
  const [top, bottom] = [market.classes[0].fare, market.classes[oldClasses - 1].fare];
  const spread = <T>(values: T[], length: number): T[] =>
    Array.from({ length }, (_, at) => values[Math.floor(((at + 0.5) * values.length) / length)]);
  const block = ({ independent, volume, elasticity }: Block): Block => ({
    independent: spread(independent, slices).map((row) =>
      spread(row, classes).map((value) => (value * oldSlices * oldClasses) / (slices * classes)),
    ),
    volume: spread(volume, slices).map((value) => (value * oldSlices) / slices),
    elasticity,
  });
  return parseMarket({
    ...market,
    classes: Array.from({ length: classes }, (_, at) => ({
      name: `C${at}`,
      fare: top * (bottom / top) ** (at / Math.max(1, classes - 1)),
    })),
    sliceEdges: Array.from({ length: slices + 1 }, (_, edge) =>
      Math.round((days * (slices - edge)) / slices),
    ),
    demand: block(market.demand),
    driftSd: block(market.driftSd),
    priorSd: market.priorSd && block(market.priorSd),
  });
}

/** How far the low-rank form is from the dense one, at the worst parameter and departure. */
export interface Distance {
  /** In standard deviations. */
  mean: number;
  /** As shares: of a standard deviation of the UKF or the bound, and of the bound's trace. */
  sd: number;
  trace: number;
  /** The most columns that the UKF kept. */
  rank: number;
}

/** Takes the UKF and the bound through the departures in both forms. */
export function compareForms(
  market: Market,
  departures: readonly Observation[],
  startOf: (demand: Demand, form: Form) => Uncertainty,
  backend: Backend,
): Promise<Distance> {
  return withWorkspace(backend, async (workspace) => {
    const demand = describeDemand(market);
    const { model, state, drift } = demand;
    const sides = [];
    for (const form of ['dense', 'low-rank'] as const) {
      const start = {
        initialEstimate: state,
        uncertainty: startOf(demand, form),
        workspace,
        key: randomKey(1),
      };
      const filter = await createEstimator(parseEstimator('ukf'), demand, start);
      const [variances, bounds] = [0, 1].map(() => new Float64Array(model.size));
      sides.push({ filter, bound: new Bound(model, start.uncertainty, workspace), variances, bounds });
    }
    const [dense, lowRank] = sides;
    const worst = { mean: 0, sd: 0, trace: 0, rank: 0 };
    const apart = (own: number, exact: number): number =>
      own === exact ? 0 : Math.abs(Math.sqrt(own / exact) - 1);
    for (const departure of departures) {
      for (const { filter, bound, variances, bounds } of sides) {
        await filter.update(departure);
        bound.update(state, departure);
        filter.variances!(variances);
        bound.variances(bounds);
      }
      for (const [at, variance] of dense.variances.entries()) {
        const error = Math.abs(lowRank.filter.estimate[at] - dense.filter.estimate[at]);
        worst.mean = Math.max(worst.mean, error && error / Math.sqrt(variance));
        worst.sd = Math.max(
          worst.sd,
          apart(lowRank.variances[at], variance),
          apart(lowRank.bounds[at], dense.bounds[at]),
        );
      }
      worst.trace = Math.max(worst.trace, Math.abs(sum(lowRank.bounds) / sum(dense.bounds) - 1));
      worst.rank = Math.max(worst.rank, (lowRank.filter.posterior as LowRankBelief).rank);
      for (const { filter, bound } of sides) {
        filter.predict!();
        bound.predict(drift.at(state));
      }
    }
    return worst;
  });
}

/** What the gamma filter meets in a closed loop. */
export async function departuresOf(market: Market, departures: number) {
  const settings = {
    estimator: parseEstimator('gamma'),
    departures,
    seed: 3,
    availability: 'exact' as const,
  };
  return (await simulateHistory(market, settings, createWasmBackend())).history.departures;
}
