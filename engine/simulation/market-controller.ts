import type { Workspace } from '../../kernels/backend.js';
import type { Checkpoint } from '../../kernels/checkpoint.js';
import type { Flight } from '../../kernels/flights.js';
import type { Observation } from '../../kernels/observation.js';
import { type AvailabilityKind, observeFlight } from '../control/availability.js';
import { createPolicy } from '../control/exploration/create-policy.js';
import type { Policy } from '../control/exploration/policy.js';
import { beliefOf } from '../inference/belief/of-estimator.js';
import { checkpointSaved, type Estimator } from '../inference/estimator.js';
import { observeDeparture } from '../inference/observe.js';
import type { Demand } from '../model/demand/demand.js';
import { createObservation } from '../model/observation.js';
import type { EstimatorChoice } from '../parts/choice.js';
import { createLoopEstimator } from '../parts/create-estimator.js';
import type { Parts } from '../parts/parts.js';
import { createLoopControl, type LoopControl } from './loop-control.js';
import type { MarketTruth } from './market-truth.js';
import type { Scenario } from './scenario.js';

type Assumed = Pick<Scenario, 'demand' | 'start'>;

/** What a controller needs of the market that it sells in. */
interface Venue<Start extends Assumed> extends Pick<MarketTruth, 'key' | 'createFlight'> {
  initialEstimate(assumed: Start, workspace: Workspace): Float64Array;
}

/** Sells one market's flights by a forecast, and teaches its estimator what was sold. */
export class MarketController {
  readonly flight: Flight;
  /** What the estimator was told of the last departure. */
  readonly observation: Observation;
  /** Spent in the estimator. */
  seconds = 0;
  /** Of the last departure's bookings, where the estimator has one. */
  logLikelihood: number | null = null;
  private readonly selling: LoopControl;
  private readonly policy?: Policy;

  static async create<Start extends Assumed>(
    market: Venue<Start>,
    assumed: Start,
    choice: EstimatorChoice,
    workspace: Workspace,
    parts: Parts,
  ): Promise<MarketController> {
    const start = {
      initialEstimate: market.initialEstimate(assumed, workspace),
      uncertainty: assumed.start,
      workspace,
      key: market.key('estimator'),
    };
    const estimator = await createLoopEstimator(choice, assumed.demand, start, parts);
    return new MarketController(estimator, assumed.demand, market, choice, workspace, parts);
  }

  private constructor(
    readonly estimator: Estimator,
    private readonly demand: Demand,
    market: Pick<MarketTruth, 'key' | 'createFlight'>,
    choice: EstimatorChoice,
    workspace: Workspace,
    parts: Parts,
  ) {
    this.selling = createLoopControl(choice, demand, parts);
    this.flight = market.createFlight(this.selling.control.plan);
    this.observation = createObservation(this.flight.sales.open.length);
    const posterior = beliefOf(estimator);
    if (!choice.policy || !posterior) return;
    const policy = parts.policies[choice.policy];
    const exploration = choice.exploration ?? policy.exploration;
    this.policy = createPolicy(
      policy,
      { demand, posterior, exploration, key: market.key('policy') },
      workspace,
    );
  }

  optimize(estimate: Float64Array, departure: number): void {
    const state = this.policy?.decide(departure) ?? estimate;
    this.selling.control.optimize(this.demand.effects.expected(state, departure), this.policy?.bonus);
  }

  async learn(availability: AvailabilityKind, departure: number): Promise<void> {
    observeFlight(this.flight, availability, this.observation);
    this.selling.learn?.(this.flight.sales);
    const started = performance.now();
    this.logLikelihood = await observeDeparture(this.estimator, this.demand, this.observation, departure);
    this.seconds += (performance.now() - started) / 1000;
  }

  /** Between `learn` and `predict`. */
  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    const { estimator } = this;
    await (estimator.checkpoint ? estimator.checkpoint(checkpoint) : checkpointSaved(estimator, checkpoint));
    this.selling.checkpoint?.(checkpoint);
    this.seconds = checkpoint.value(this.seconds);
  }

  predict(): void {
    const started = performance.now();
    this.estimator.predict?.();
    this.seconds += (performance.now() - started) / 1000;
  }
}
