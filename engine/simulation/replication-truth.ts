import type { Checkpoint } from '../../kernels/checkpoint.js';
import type { DriftStep } from '../../kernels/drift-step.js';
import type { Flight } from '../../kernels/flights.js';
import { exp } from '../../kernels/portable-math.js';
import { Random } from '../../kernels/random.js';
import { type BidPriceControl, createBidPriceControl } from '../control/control.js';
import { driftState } from '../model/drift.js';
import { applyJump } from '../model/jump.js';
import { MarketTruth } from './market-truth.js';
import type { Replication } from './scenario.js';

/** The truth of one replication. Nothing that an estimator does changes it, so all of them share it. */
export class ReplicationTruth {
  readonly state: Float64Array;
  /** The measured market, then as many similar ones as the largest pool takes. */
  readonly markets: readonly MarketTruth[];
  /** The same customers, sold to under the plan of the true state. */
  readonly perfect: Flight;
  /** Each market's state over that of the measured market. It stays as it is, so all of them drift together. */
  private readonly ratios: readonly Float64Array[];
  private readonly control: BidPriceControl;
  private readonly driftRandom: Random;

  constructor(readonly replication: Replication) {
    const { scenario, names, estimators, dissimilarity = 0 } = replication;
    const { demand } = scenario;
    const family = replication.family && new MarketTruth(scenario, replication.family);
    const home = new MarketTruth(scenario, names, family);
    this.markets = Array.from(
      { length: Math.max(1, ...estimators.map(({ pool = 1 }) => pool)) },
      (_, index) => (index ? new MarketTruth(scenario, [...names, 'similar', index], home) : home),
    );
    this.state = home.state;
    this.control = createBidPriceControl(demand);
    this.perfect = home.createFlight(this.control.plan);
    this.driftRandom = new Random((family ?? home).key('drift'));

    // The measured market has a deviation too. At the centre of the others it would flatter every pool.
    const deviations = this.markets.map((market) => market.normals('deviation', demand.model.size));
    this.ratios = deviations.map((own) =>
      own.map((draw, index) => exp(dissimilarity * (draw - deviations[0][index]))),
    );
    this.alignMarkets();
  }

  /** The covariance of the next step of the true state. */
  get driftStep(): DriftStep {
    return this.replication.scenario.demand.drift.at(this.state);
  }

  /** Draws a departure's customers and sets its perfect plan. Expected revenue is worked out only when `measured`. */
  open(departure: number, measured: boolean): void {
    const { model, effects } = this.replication.scenario.demand;
    const { jump } = this.replication;
    if (jump) applyJump(this.state, model, jump, departure);
    this.alignMarkets();
    for (const market of this.markets) market.drawCustomers(departure);
    this.control.optimize(effects.expected(this.state, departure));
    this.perfect.trueOffers = measured ? this.control.offers : null;
  }

  drift(departure: number): void {
    driftState(this.state, this.driftStep, this.driftRandom.seek(departure));
  }

  checkpoint(checkpoint: Checkpoint): void {
    checkpoint.arrays(this.state);
  }

  private alignMarkets(): void {
    for (let market = 1; market < this.markets.length; market++) {
      const { state } = this.markets[market];
      for (let index = 0; index < state.length; index++)
        state[index] = this.state[index] * this.ratios[market][index];
    }
  }
}
