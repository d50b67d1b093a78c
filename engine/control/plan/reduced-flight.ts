import type { Workspace } from '../../../kernels/backend.js';
import { createSales, type Flight, type Flights, type Offers } from '../../../kernels/flights.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { createCustomers } from '../../model/customers.js';
import { type Demand, describeDemand } from '../../model/demand/demand.js';
import type { Market } from '../../model/market-fields.js';
import { type BidPriceControl, createBidPriceControl, flightsSpec } from '../control.js';
import type { RecordedOffers } from './recorded-offers.js';

/** A larger flight is scaled down to this, with its demand. */
export const MOST_SEATS = 250;
/** A plan's open shares are the mean over this many departures. */
const FLOWN = 200;
/** About as many dynamic programs as a plan with its advice takes. */
export const USUAL_PROGRAMS = 700;

/** Is awaited now and then, and may throw to stop the work. */
export type Progress = (done: number, total: number) => Promise<void>;

/** The share of the recorded bookings that turns up, taking each to be made in the middle of its slice. */
function showRate(state: Float64Array, offers: RecordedOffers): number {
  const { cancellation, classes } = offers.market;
  if (!cancellation) return 1;
  const bookings = new Float64Array(offers.open.length);
  offers.model.expect(state, offers, bookings);
  let [made, kept] = [0, 0];
  for (const [index, noShow] of cancellation.noShow.entries()) {
    for (let slice = cancellation.rate.length - 1, later = 1 - noShow; slice >= 0; slice--) {
      const stays = 1 - cancellation.rate[slice][index];
      made += bookings[slice * classes.length + index];
      kept += bookings[slice * classes.length + index] * later * Math.sqrt(stays);
      later *= stays;
    }
  }
  return made > 0 ? kept / made : 1;
}

/**
 * The flight on which plans are compared with the recorded offers, hundreds of times over. Its demand is at the level of
 * the recorded departures, so that the two are comparable. For speed it has no cancellations, and its seats are raised
 * by the share of bookings that would cancel. States and offers are given, and revenues returned, at the market's own size.
 */
export class ReducedFlight {
  private readonly control: BidPriceControl;
  private readonly other: BidPriceControl;
  private programs = 0;

  static async create(
    state: Float64Array,
    offers: RecordedOffers,
    workspace: Workspace,
    progress?: Progress,
  ): Promise<ReducedFlight> {
    const { cancellation: _left, ...market } = offers.market;
    const seats = market.capacity / showRate(state, offers);
    const shrink = Math.min(1, MOST_SEATS / seats);
    const { bookings } = offers.sales(state);
    const level = bookings > 0 && offers.recorded.bookings > 0 ? offers.recorded.bookings / bookings : 1;
    const flight: Market = {
      ...market,
      capacity: Math.round(shrink * seats),
      dispersion: Math.max(1, shrink * (market.dispersion ?? 1)),
      weekdayFactors: undefined,
      weekdayShape: undefined,
      calendar: undefined,
    };
    const flights = await workspace.createFlights(flightsSpec(flight, 1));
    return new ReducedFlight(describeDemand(flight), flights, shrink * level, progress);
  }

  private constructor(
    private readonly demand: Demand,
    private readonly flights: Flights,
    private readonly scale: number,
    private readonly progress?: Progress,
  ) {
    this.control = createBidPriceControl(demand);
    this.other = createBidPriceControl(demand);
  }

  /** The expected revenue of the best plan for `state`, with demand at `factor` times its level. */
  async bestRevenue(state: Float64Array, factor = 1): Promise<number> {
    await this.count();
    this.other.optimize(this.scaled(state, factor));
    return (await this.flights.solve(this.other.plan)).expectedRevenue / (this.scale * factor);
  }

  /** Makes the plan that the other methods judge. Returns its bid price for an empty flight. */
  async setPlan({ demand, revenue }: Offers): Promise<number> {
    const scaled = (values: Float64Array): Float64Array => values.map((value) => value * this.scale);
    this.control.optimizeOffers({ demand: scaled(demand), revenue: scaled(revenue) }, this.demand.state);
    const { bidPrices } = await this.flights.solve(this.control.plan);
    return bidPrices[this.demand.market.capacity - 1];
  }

  /** The plan's expected revenue if `state` is the truth. */
  async revenue(state: Float64Array): Promise<number> {
    this.other.optimize(this.scaled(state));
    const flight = { ...this.emptyFlight(), trueOffers: this.other.offers };
    await this.fly(flight);
    return flight.sales.expectedRevenue / this.scale;
  }

  /** [slice][class]: the mean share of the slice for which the plan has the class on sale, if `state` is the truth. */
  async openShares(state: Float64Array): Promise<Float64Array> {
    const { model, effects } = this.demand;
    const [flight, scaled] = [this.emptyFlight(), this.scaled(state)];
    const random = new Random(randomKey('open shares'));
    const shares = new Float64Array(flight.sales.open.length);
    for (let departure = 0; departure < FLOWN; departure++) {
      model.drawCustomers(effects.realized(scaled, 0, random.seek(departure)), random, flight.customers);
      await this.fly(flight);
      for (let cell = 0; cell < shares.length; cell++) shares[cell] += flight.sales.open[cell] / FLOWN;
    }
    return shares;
  }

  private async count(): Promise<void> {
    await this.progress?.(Math.min(this.programs++, USUAL_PROGRAMS - 1), USUAL_PROGRAMS);
  }

  private async fly(flight: Flight): Promise<void> {
    await this.count();
    await this.flights.fly([flight]);
  }

  private emptyFlight(): Flight {
    const { slices, classes } = this.demand.model;
    const customers = createCustomers(0, classes);
    return { plan: this.control.plan, customers, trueOffers: null, sales: createSales(slices, classes) };
  }

  private scaled(state: Float64Array, factor = 1): Float64Array {
    const { levelSize } = this.demand.model;
    return state.map((value, index) => (index < levelSize ? value * this.scale * factor : value));
  }
}
