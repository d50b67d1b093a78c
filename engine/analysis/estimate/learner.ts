import type { Workspace } from '../../../kernels/backend.js';
import { randomKey } from '../../../kernels/random.js';
import type { Departure } from '../../files/history/history.js';
import type { Uncertainty } from '../../inference/belief/uncertainty.js';
import { historyStart } from '../../inference/bound/start.js';
import type { Estimator, SavedEstimator } from '../../inference/estimator.js';
import { type Demand, describeDemand } from '../../model/demand/demand.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import { createEstimator } from '../../parts/create-estimator.js';
import type { Parts } from '../../parts/parts.js';

const KEY = randomKey('history');

/** Many markets may share one description, whose steady state costs more than a departure. */
const starts = new WeakMap<Market, { demand: Demand; uncertainty: Uncertainty }>();

function startOf(market: Market): { demand: Demand; uncertainty: Uncertainty } {
  if (!starts.has(market)) {
    const demand = describeDemand(market);
    starts.set(market, { demand, uncertainty: historyStart(demand) });
  }
  return starts.get(market)!;
}

/** An estimator on its way through recorded departures. */
export class Learner {
  private started = false;

  static async create(
    market: Market,
    choice: EstimatorChoice,
    workspace: Workspace,
    parts?: Parts,
  ): Promise<Learner> {
    const { demand, uncertainty } = startOf(market);
    const initialEstimate = demand.state.slice();
    return new Learner(
      demand,
      await createEstimator(choice, demand, { initialEstimate, uncertainty, workspace, key: KEY }, parts),
    );
  }

  private constructor(
    readonly demand: Demand,
    readonly estimator: Estimator,
  ) {}

  /** `forecast` is called when the estimator has drifted to the departure, and has not yet seen it. */
  async learn(departure: Departure, forecast?: () => void): Promise<void> {
    if (this.started) this.estimator.predict?.();
    this.started = true;
    forecast?.();
    await this.estimator.update(
      this.demand.effects.rescaled(departure, departure.day, this.estimator.estimate),
    );
  }

  async save(): Promise<SavedEstimator> {
    return this.estimator.save?.() ?? {};
  }

  async restore(saved: SavedEstimator): Promise<void> {
    await this.estimator.restore?.(saved);
    this.started = true;
  }

  /** Call it when done, also after a failure: a user's own estimator may hold a process or a file. */
  async close(): Promise<void> {
    await this.estimator.close?.();
  }

  /** The bookings to expect in each cell, given the departure's weekday and what it has on sale. */
  forecast(departure: Departure): Float64Array {
    const { model, effects } = this.demand;
    const expected = new Float64Array(departure.open.length);
    model.expect(effects.expected(this.estimator.estimate, departure.day), departure, expected);
    return expected;
  }

  /** Each parameter's posterior standard deviation, where the estimator has one. */
  sd(): Float64Array | null {
    if (!this.estimator.variances) return null;
    const variances = new Float64Array(this.demand.model.size);
    this.estimator.variances(variances);
    return variances.map(Math.sqrt);
  }
}
