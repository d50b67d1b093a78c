import { type Backend, withWorkspace, type Workspace } from '../../../kernels/backend.js';
import { randomKey } from '../../../kernels/random.js';
import type { Departure } from '../../files/history/history.js';
import type { Uncertainty } from '../../inference/belief/uncertainty.js';
import { historyStart } from '../../inference/bound/start.js';
import type { Estimator, SavedEstimator } from '../../inference/estimator.js';
import { observeDeparture } from '../../inference/observe.js';
import { type Demand, describeDemand } from '../../model/demand/demand.js';
import type { Clock } from '../../model/drift.js';
import { widestElasticitySd } from '../../model/market-checks.js';
import type { Market } from '../../model/market-fields.js';
import { createObservation } from '../../model/observation.js';
import { specialDays } from '../../model/special-dates.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import { createEstimator } from '../../parts/create-estimator.js';
import type { Parts } from '../../parts/parts.js';
import { LIMITS } from '../../support/limits.js';

/** Many markets may share one description, whose steady state costs more than a departure. */
const starts = new WeakMap<Market, { demand: Demand; uncertainty: Uncertainty }>();

function startOf(market: Market): { demand: Demand; uncertainty: Uncertainty } {
  if (!starts.has(market)) {
    const demand = describeDemand(market);
    starts.set(market, { demand, uncertainty: historyStart(demand) });
  }
  return starts.get(market)!;
}

/** The most steps of drift in one pause. A filter does not recover from a huge variance, above all of an elasticity. */
function mostSteps(market: Market): number {
  const widths = widestElasticitySd(market) / Math.max(...market.driftSd.elasticity);
  return Math.max(1, Math.min(LIMITS.days, widths * widths));
}

/** An estimator on its way through recorded departures. */
export class Learner {
  /** The days of the departures that teach nothing. */
  readonly special: ReadonlySet<number>;
  private readonly mostSteps: number;
  private lastDay?: number;

  static async create(
    market: Market,
    choice: EstimatorChoice,
    workspace: Workspace,
    parts?: Parts,
    seed = 1,
  ): Promise<Learner> {
    const { demand, uncertainty } = startOf(market);
    const clock = { steps: 1, day: 0 };
    // Seed 1 keeps the key that histories had before they took a seed, which saved states count on.
    const key = seed === 1 ? randomKey('history') : randomKey('history', seed);
    const start = { initialEstimate: demand.state.slice(), uncertainty, workspace, key, clock };
    return new Learner(demand, await createEstimator(choice, demand, start, parts), clock);
  }

  private constructor(
    readonly demand: Demand,
    readonly estimator: Estimator,
    private readonly clock: Clock,
  ) {
    this.special = specialDays(demand.market);
    this.mostSteps = mostSteps(demand.market);
  }

  /**
   * Returns the log probability of the departure's bookings given all earlier ones, or null if the estimator has none.
   * A special date counts as 0.
   *
   * @param forecast Is called when the estimator has drifted to the departure, and has not yet seen it.
   */
  async learn(departure: Departure, forecast?: () => void): Promise<number | null> {
    const { day, open } = departure;
    this.driftTo(day, this.demand.market.driftDays);
    forecast?.();
    const seen = this.special.has(day) ? createObservation(open.length) : departure;
    return observeDeparture(this.estimator, this.demand, seen, day);
  }

  /** Drifts by a step for every `driftDays` since the last call, or by one step without them. The estimator's `update` must follow. */
  driftTo(day: number, driftDays?: number): void {
    this.clock.day = day;
    if (this.lastDay !== undefined) {
      this.clock.steps =
        driftDays === undefined ? 1 : Math.min(this.mostSteps, (day - this.lastDay) / driftDays);
      this.estimator.predict?.();
    }
    this.lastDay = day;
  }

  async save(): Promise<SavedEstimator> {
    return this.estimator.save?.() ?? {};
  }

  /** @param lastDay The day of the last departure that the saved estimator had seen. */
  async restore(saved: SavedEstimator, lastDay: number): Promise<void> {
    await this.estimator.restore?.(saved);
    this.lastDay = lastDay;
  }

  /** Call it when done, also after a failure: a user's own estimator may hold a process or a file. */
  async close(): Promise<void> {
    await this.estimator.close?.();
  }

  /** The bookings to expect in each cell, given the departure's weekday, its offers and its fares. */
  forecast(departure: Omit<Departure, 'label'>): Float64Array {
    const { model, effects } = this.demand;
    const expected = new Float64Array(departure.open.length);
    const { estimate } = this.estimator;
    model.expect(
      effects.expected(estimate, departure.day),
      effects.atFaresMet(departure, estimate),
      expected,
    );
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

/** What an estimator is made with. */
export interface Tools {
  backend: Backend;
  /** With the user's own estimators. */
  parts?: Parts;
  /** Of a particle filter's random numbers. */
  seed?: number;
}

/** Lends a learner to `work`, and closes it whatever happens. */
export function withLearner<Result>(
  market: Market,
  choice: EstimatorChoice,
  { backend, parts, seed }: Tools,
  work: (learner: Learner) => Promise<Result>,
): Promise<Result> {
  return withWorkspace(backend, async (workspace) => {
    const learner = await Learner.create(market, choice, workspace, parts, seed);
    try {
      return await work(learner);
    } finally {
      await learner.close();
    }
  });
}
