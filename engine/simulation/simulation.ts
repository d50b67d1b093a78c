import type { Workspace } from '../../kernels/backend.js';
import type { Checkpoint } from '../../kernels/checkpoint.js';
import type { Observation } from '../../kernels/observation.js';
import { observeFlight } from '../control/availability.js';
import { isNetworkControl } from '../control/network/names.js';
import { Bound } from '../inference/bound/bound.js';
import { logLikelihoodAt } from '../inference/observe.js';
import { type Moments, poolEstimates, SHARED_LAG } from '../inference/pool.js';
import { createObservation } from '../model/observation.js';
import type { EstimatorChoice } from '../parts/choice.js';
import type { Parts } from '../parts/parts.js';
import { MarketController } from './market-controller.js';
import { type Forecast, Measures } from './measures.js';
import type { Outcome } from './outcome.js';
import type { ReplicationTruth } from './replication-truth.js';
import { assumedScenario, type Scenario, type Schedule } from './scenario.js';

/**
 * One simulation: an estimator that sells by its own forecast, and learns from what it sold. To pool, it
 * also sells in similar markets. Each keeps a filter of its own bookings alone, so that none are counted twice.
 */
export class Simulation {
  /** Each controller's pooled estimate; empty without a pool or a cluster. */
  private readonly pooled: readonly Moments[];
  private readonly exact: Observation;
  private readonly means: Float64Array;
  private readonly measures: Measures;

  static async create(
    truth: ReplicationTruth,
    choice: EstimatorChoice,
    schedule: Schedule,
    workspace: Workspace,
    parts: Parts,
  ): Promise<Simulation> {
    const { scenario } = truth.replication;
    const assumed = assumedScenario(scenario, choice, parts);
    // A network's control sets the bid prices; each of its markets plans as for the dynamic program.
    const ofMarket = isNetworkControl(choice.control) ? { ...choice, control: undefined } : choice;
    const controllers: MarketController[] = [];
    for (const market of truth.markets.slice(0, choice.pool ?? 1))
      controllers.push(await MarketController.create(market, assumed, ofMarket, workspace, parts));
    const hasEfficiency = assumed === scenario && parts.estimators[choice.type].hasEfficiency !== false;
    const bound = hasEfficiency ? new Bound(scenario.demand.model, scenario.start, workspace) : null;
    return new Simulation(controllers, truth, choice, assumed, bound, schedule);
  }

  private constructor(
    /** The first sells in the measured market. */
    readonly controllers: readonly MarketController[],
    private readonly truth: ReplicationTruth,
    readonly choice: EstimatorChoice,
    readonly assumed: Scenario,
    private readonly bound: Bound | null,
    schedule: Schedule,
  ) {
    const [{ estimator, flight }] = controllers;
    this.pooled = (controllers.length > 1 || choice.cluster ? controllers : []).map(() => ({
      estimate: new Float64Array(estimator.estimate.length),
      variances: new Float64Array(estimator.estimate.length),
    }));
    const own = this.pooled.at(0);
    const forecast: Forecast = own
      ? {
          estimate: own.estimate,
          variances: (out) => out.set(own.variances),
          health: estimator.health,
          measures: estimator.measures,
        }
      : estimator;
    this.exact = createObservation(flight.sales.open.length);
    this.means = new Float64Array(flight.sales.open.length);
    this.measures = new Measures(truth.replication.scenario.demand, schedule, forecast, bound);
  }

  optimize(departure: number): void {
    const { controllers, pooled } = this;
    this.pool();
    for (let at = 0; at < controllers.length; at++)
      controllers[at].optimize((pooled[at] ?? controllers[at].estimator).estimate, departure);
    controllers[0].flight.trueOffers = this.truth.perfect.trueOffers;
  }

  async learn(departure: number): Promise<void> {
    const { availability } = this.truth.replication;
    for (const controller of this.controllers) await controller.learn(availability, departure);
  }

  measure(departure: number): void {
    const { truth } = this;
    const { scenario } = truth.replication;
    const { flight } = this.controllers[0];
    this.pool();
    observeFlight(flight, 'exact', this.exact);
    this.bound?.update(truth.state, scenario.demand.effects.rescaled(this.exact, departure, truth.state));
    this.measures.add(
      departure,
      truth.state,
      flight.sales,
      truth.perfect.sales,
      this.logLikelihoodRatio(departure),
    );
  }

  predict(): void {
    for (const controller of this.controllers) controller.predict();
    this.bound?.predict(this.truth.driftStep);
  }

  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    for (const controller of this.controllers) await controller.checkpoint(checkpoint);
    for (const { estimate, variances } of this.pooled) checkpoint.arrays(estimate, variances);
    await this.bound?.checkpoint(checkpoint);
    this.measures.checkpoint(checkpoint);
  }

  outcome(): Outcome {
    const [{ flight, seconds }] = this.controllers;
    return this.measures.outcome(seconds, this.truth.replication.keepFlight ? flight.sales : null);
  }

  /** Each controller's own estimate and variances, in the arrays that it plans by and is measured on. */
  gather(): readonly Moments[] {
    const { controllers, pooled } = this;
    for (let at = 0; at < pooled.length; at++) {
      pooled[at].estimate.set(controllers[at].estimator.estimate);
      controllers[at].estimator.variances?.(pooled[at].variances);
    }
    return pooled;
  }

  /**
   * Each estimator meets the bookings of its own offers, and fewer cells on sale are easier to foresee. Subtracting what
   * the true demand gives the same bookings takes that out.
   */
  private logLikelihoodRatio(departure: number): number | null {
    const { logLikelihood, observation } = this.controllers[0];
    if (logLikelihood === null) return null;
    const { state, replication } = this.truth;
    return (
      logLikelihood - logLikelihoodAt(replication.scenario.demand, state, observation, departure, this.means)
    );
  }

  private pool(): void {
    if (this.controllers.length === 1) return;
    poolEstimates(this.gather(), this.choice.assumedDissimilarity, { correlation: SHARED_LAG });
  }
}
