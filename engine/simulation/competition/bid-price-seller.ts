import type { Workspace } from '../../../kernels/backend.js';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import { createSales, type Offers, type Sales, soldOutPrice } from '../../../kernels/flights.js';
import type { NetworkSpec } from '../../../kernels/legs.js';
import { priceOf, type PriceTables } from '../../../kernels/network-seller.js';
import type { Observation } from '../../../kernels/observation.js';
import { randomKey } from '../../../kernels/random.js';
import { offerAt } from '../../../kernels/trip-seller.js';
import { type AvailabilityKind, observeFlight } from '../../control/availability.js';
import { DEFAULT_NETWORK_CONTROL, isNetworkControl } from '../../control/network/names.js';
import { NetworkControl } from '../../control/network/network-control.js';
import { networkSpec, resolveDays } from '../../control/network/network-spec.js';
import { chooseForm, type CovarianceChoice } from '../../inference/belief/form.js';
import { historyStart } from '../../inference/bound/start.js';
import type { Airline, Fare } from '../../model/competition/competition.js';
import { closingElasticity } from '../../model/competition/elasticity.js';
import { createCustomers } from '../../model/customers.js';
import { createOffers, type DemandModel, type ModelDefinition } from '../../model/demand/demand-model.js';
import { describeDemand } from '../../model/demand/demand.js';
import { hybrid } from '../../model/demand/hybrid.js';
import type { Market } from '../../model/market-fields.js';
import { assumedModel, type EstimatorChoice } from '../../parts/choice.js';
import type { Parts } from '../../parts/parts.js';
import { sum } from '../../support/sum.js';
import { MarketController } from '../market-controller.js';
import { applyAdvancePurchase } from './inventory.js';
import type { Seller } from './seller.js';

/** The same model, in which opening a fare adds nothing once its advance purchase has passed. No plan then counts on it. */
const withAdvancePurchase = (definition: ModelDefinition, fares: readonly Fare[]): ModelDefinition => ({
  read: (market) => definition.read(market),
  create(market) {
    const model = definition.create(market);
    const unrestricted = model.offers.bind(model);
    function offers(state: Float64Array, out: Offers): void {
      unrestricted(state, out);
      for (let rank = 0; rank < fares.length; rank++) {
        for (let slice = fares[rank].slices; slice < model.slices; slice++) {
          const cell = slice * fares.length + rank;
          out.demand[cell] = rank > 0 ? out.demand[cell - 1] : 0;
          out.revenue[cell] = rank > 0 ? out.revenue[cell - 1] : 0;
        }
      }
    }
    return Object.assign(model, { offers });
  },
});

export interface LearnerSettings {
  choice: EstimatorChoice;
  /** For each path: what the airline starts from. */
  markets: readonly Market[];
  covariance: CovarianceChoice;
  availability: AvailabilityKind;
  /** The estimators' own random numbers depend on these. */
  names: readonly (string | number)[];
}

interface LearntPath {
  readonly controller: MarketController;
  readonly model: DemandModel;
  readonly offers: Offers;
}

async function startPath(
  market: Market,
  fares: readonly Fare[],
  { choice, covariance, names }: LearnerSettings,
  workspace: Workspace,
  parts: Parts,
): Promise<LearntPath> {
  const demand = describeDemand(market, withAdvancePurchase(assumedModel(choice, hybrid, parts), fares));
  const { model, state } = demand;
  const controller = await MarketController.create(
    {
      initialEstimate: () => state.slice(),
      key: (purpose) => randomKey(...names, market.name, purpose),
      createFlight: (plan) => ({
        plan,
        customers: createCustomers(0, 0),
        trueOffers: null,
        sales: createSales(model.slices, model.classes),
      }),
    },
    { demand, start: historyStart(demand, chooseForm(covariance, demand, 'study')) },
    // The network's control sets the bid prices; each path plans as for the dynamic program.
    { ...choice, control: undefined },
    workspace,
    parts,
  );
  controller.optimize(controller.estimator.estimate, 0);
  return { controller, model, offers: createOffers(model) };
}

/** An airline on a network control. Each of its paths is a market with an estimator, which knows nothing of other paths. */
export class BidPriceSeller implements Seller {
  readonly sales: readonly Sales[];
  readonly observations: readonly Observation[];
  private tables: PriceTables;
  /** [leg] */
  private readonly prices: Float64Array;
  private day = 0;
  private slice = 0;
  /** [path]: the last slice whose opening bid price is recorded. */
  private readonly opened: Int32Array;

  static async create(
    airline: Airline,
    settings: LearnerSettings,
    workspace: Workspace,
    parts: Parts,
  ): Promise<BidPriceSeller> {
    const { choice, markets } = settings;
    const paths: LearntPath[] = [];
    for (const [path, { fares }] of airline.paths.entries())
      paths.push(await startPath(markets[path], fares, settings, workspace, parts));
    const spec = networkSpec({
      name: airline.name,
      legs: [...airline.legs],
      markets: markets.map((market, path) => ({
        market,
        legs: airline.paths[path].legs,
        family: market.name,
      })),
    });
    const plans = paths.map(({ controller }) => controller.flight.plan);
    const days = resolveDays(spec, plans, choice.resolves ?? 0);
    const name = isNetworkControl(choice.control) ? choice.control : DEFAULT_NETWORK_CONTROL;
    const control = await NetworkControl.create(spec, plans, { control: name, resolveDays: days }, workspace);
    return new BidPriceSeller(airline, spec, paths, control, days, settings.availability);
  }

  private constructor(
    private readonly airline: Airline,
    private readonly spec: NetworkSpec,
    private readonly paths: readonly LearntPath[],
    private readonly control: NetworkControl,
    readonly resolveDays: readonly number[],
    private readonly availability: AvailabilityKind,
  ) {
    this.sales = paths.map(({ controller }) => controller.flight.sales);
    this.observations = paths.map(({ controller }) => controller.observation);
    this.tables = control;
    this.prices = new Float64Array(airline.legs.length);
    this.opened = new Int32Array(paths.length);
  }

  get seconds(): number {
    return sum(this.paths.map(({ controller }) => controller.seconds));
  }

  async optimize(departure: number): Promise<void> {
    for (const { controller } of this.paths) controller.optimize(controller.estimator.estimate, departure);
    await this.control.optimize();
    this.tables = this.control;
    this.opened.fill(-1);
  }

  async resolve(day: number, seatsLeft: Int32Array): Promise<void> {
    this.tables = await this.control.resolve(day, seatsLeft);
  }

  openDay(day: number, slice: number, seatsLeft: Int32Array): boolean {
    this.day = day;
    this.slice = slice;
    for (let leg = 0; leg < seatsLeft.length; leg++) this.priceLeg(leg, seatsLeft[leg]);
    return true;
  }

  book(leg: number, seatsLeft: number): boolean {
    this.priceLeg(leg, seatsLeft);
    return true;
  }

  offer(path: number): number {
    const { slice } = this;
    const { legs, fares } = this.spec.trips[path];
    const { plan, sales } = this.paths[path].controller.flight;
    let price = 0;
    for (let at = 0; at < legs.length; at++) price += this.prices[legs[at]];
    sales.closingBidPrice[slice] = Math.min(soldOutPrice(fares), price);
    if (this.opened[path] < slice) sales.openingBidPrice[slice] = sales.closingBidPrice[slice];
    this.opened[path] = slice;
    return offerAt(plan, slice * fares.length, fares.length, 0, price);
  }

  async learn(departure: number): Promise<void> {
    for (const [path, { controller }] of this.paths.entries()) {
      // Interpolated shares go by the bid prices alone, and would miss a fare that advance purchase has closed.
      const { flight, observation } = controller;
      observeFlight(flight, this.availability, observation);
      flight.sales.open.set(observation.open);
      applyAdvancePurchase(this.airline.paths[path].fares, flight.sales.open);
      await controller.learn('exact', departure);
    }
  }

  predict(): void {
    for (const { controller } of this.paths) controller.predict();
  }

  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    for (const { controller } of this.paths) await controller.checkpoint(checkpoint);
    this.control.checkpoint(checkpoint);
  }

  elasticity(): number | null {
    const { paths } = this;
    for (const { controller, model, offers } of paths) model.offers(controller.estimator.estimate, offers);
    return closingElasticity(
      this.airline,
      (path, slice, rank) => paths[path].offers.demand[slice * paths[path].model.classes + rank],
    );
  }

  private priceLeg(leg: number, seatsLeft: number): void {
    this.prices[leg] = priceOf(this.tables, leg, this.day, this.airline.legs[leg].capacity - seatsLeft);
  }
}
