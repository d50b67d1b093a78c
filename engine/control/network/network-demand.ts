import type { Plan } from '../../../kernels/flights.js';
import { type LegRates, type NetworkSpec, type Position, slicesByStage } from '../../../kernels/legs.js';
import { exp } from '../../../kernels/portable-math.js';
import type { Products } from './linear-program.js';
import { SharedTraffic } from './shared-traffic.js';

/** Keeps the mean over a leg's trips defined where they expect no bookings. */
const LEAST_BOOKINGS = 1e-9;

/**
 * The markets' plans as a network's controls read them. Each market has its own dispersion and its own rates of
 * cancellation. A leg takes their means, weighted by the markets' demand.
 */
export class NetworkDemand {
  /** Net of refunds, for a sale in the middle of its slice. */
  readonly plans: readonly Plan[];
  readonly rates: LegRates;
  /** [leg][stage]: the chance that a booking on hand in the middle of the stage turns up. */
  readonly shows: Float64Array;
  readonly traffic: SharedTraffic;
  private readonly stages: number;
  private readonly slices: readonly Int32Array[];
  private products?: readonly Products[];

  constructor(
    private readonly spec: NetworkSpec,
    private readonly given: readonly Plan[],
  ) {
    const { legs, trips, stageEdges } = spec;
    this.stages = stageEdges.length - 1;
    this.traffic = new SharedTraffic(spec);
    this.slices = trips.map((trip) => slicesByStage(trip, stageEdges));
    this.plans = given.map((plan) =>
      plan.attrition ? { ...plan, marginalFares: plan.marginalFares.slice() } : plan,
    );
    this.shows = new Float64Array(legs.length * this.stages).fill(1);
    this.rates = {
      hazards: new Float64Array(this.shows.length),
      dispersion: new Float64Array(this.shows.length),
      noShows: new Float64Array(legs.length),
    };
  }

  /** Call it whenever the plans have changed. */
  refresh(): void {
    this.traffic.refresh(this.given);
    if (this.given.some(({ dispersion }) => dispersion)) this.meanDispersion();
    if (!this.given.some(({ attrition }) => attrition)) return;
    for (const [trip, { marginalFares, attrition }] of this.given.entries()) {
      const { fares, sliceEdges } = this.spec.trips[trip];
      for (let cell = 0; attrition && cell < marginalFares.length; cell++) {
        const slice = Math.floor(cell / fares.length);
        const middle = (sliceEdges[slice] + sliceEdges[slice + 1] - 1) >> 1;
        this.plans[trip].marginalFares[cell] = marginalFares[cell] * attrition.fareWeights[middle];
      }
    }
    this.meanAttrition();
  }

  /** The products that are still to come at the opening of `stage`. The next call overwrites them. */
  productsFrom(stage: number): readonly Products[] {
    const daysLeft = this.spec.stageEdges[stage];
    this.products ??= this.plans.map(({ marginalFares }) => ({
      passengers: marginalFares.slice(),
      fares: marginalFares.slice(),
    }));
    for (const [trip, { passengers, fares }] of this.products.entries()) {
      const { marginalFares, marginalDemand, attrition } = this.plans[trip];
      const {
        sliceEdges,
        fares: { length: classes },
      } = this.spec.trips[trip];
      for (let slice = sliceEdges.length - 2, later = 1 - (attrition?.noShow ?? 0); slice >= 0; slice--) {
        const [opening, closing] = [sliceEdges[slice], sliceEdges[slice + 1]];
        const left = Math.min(1, Math.max(0, (daysLeft - closing) / (opening - closing)));
        const hazard = attrition?.hazards[slice] ?? 0;
        const shows = hazard > 0 ? later * exp((-hazard * left) / 2) : later;
        for (let cell = slice * classes; cell < (slice + 1) * classes; cell++) {
          passengers[cell] = marginalDemand[cell] * left * shows;
          fares[cell] = marginalFares[cell] / shows;
        }
        if (hazard > 0) later *= exp(-hazard);
      }
    }
    return this.products;
  }

  /** [leg]: the seats that the bookings on hand are expected to leave empty. */
  seatsAt({ stage, places }: Position): Float64Array {
    return Float64Array.from(
      this.spec.legs,
      ({ capacity, limit }, leg) => capacity - (limit - places[leg]) * this.shows[leg * this.stages + stage],
    );
  }

  /** [leg][stage]: the bookings expected in the stage at fares above `margin` times their trip's prices, [leg][stage]. */
  bookingsAbove(prices: Float64Array, margin: number): Float64Array {
    const { trips, stageEdges } = this.spec;
    const bookings = new Float64Array(prices.length);
    for (const [trip, { marginalFares, marginalDemand }] of this.plans.entries()) {
      const { sliceEdges, fares, legs } = trips[trip];
      for (const [stage, slice] of this.slices[trip].entries()) {
        if (slice < 0) continue;
        let [price, demand] = [0, 0];
        for (const leg of legs) price += prices[leg * this.stages + stage];
        for (let cell = slice * fares.length; cell < (slice + 1) * fares.length; cell++)
          if (marginalFares[cell] > margin * price) demand += marginalDemand[cell];
        const share =
          (stageEdges[stage] - stageEdges[stage + 1]) / (sliceEdges[slice] - sliceEdges[slice + 1]);
        for (const leg of legs) bookings[leg * this.stages + stage] += share * demand;
      }
    }
    return bookings;
  }

  /** Visits each leg's stages with what each of its trips expects there, and has expected up to their end. */
  private eachStage(
    visit: (at: number, trip: Plan, slice: number, share: number, demand: number, met: number) => void,
  ): void {
    const { trips, stageEdges } = this.spec;
    for (const [trip, plan] of this.given.entries()) {
      const { sliceEdges, fares, legs } = trips[trip];
      let met = 0;
      for (const [stage, slice] of this.slices[trip].entries()) {
        if (slice < 0) continue;
        const share =
          (stageEdges[stage] - stageEdges[stage + 1]) / (sliceEdges[slice] - sliceEdges[slice + 1]);
        let demand = LEAST_BOOKINGS;
        for (let cell = slice * fares.length; cell < (slice + 1) * fares.length; cell++)
          demand += share * plan.marginalDemand[cell];
        met += demand;
        for (const leg of legs) visit(leg * this.stages + stage, plan, slice, share, demand, met);
      }
    }
  }

  private meanDispersion(): void {
    const { dispersion } = this.rates;
    const weights = new Float64Array(dispersion.length);
    dispersion.fill(0);
    this.eachStage((at, plan, slice, _share, demand) => {
      weights[at] += demand;
      dispersion[at] += demand * (plan.dispersion?.[slice] ?? 1);
    });
    for (let at = 0; at < weights.length; at++) if (weights[at] > 0) dispersion[at] /= weights[at];
  }

  private meanAttrition(): void {
    const { stages, shows } = this;
    const { hazards, noShows } = this.rates;
    const weights = new Float64Array(hazards.length);
    hazards.fill(0);
    noShows.fill(0);
    this.eachStage((at, { attrition }, slice, share, _demand, met) => {
      weights[at] += met;
      if (!attrition) return;
      hazards[at] += met * share * attrition.hazards[slice];
      if (at % stages === stages - 1) noShows[Math.floor(at / stages)] += met * attrition.noShow;
    });
    for (let leg = 0; leg < noShows.length; leg++) {
      const last = (leg + 1) * stages - 1;
      noShows[leg] /= weights[last] || 1;
      for (let at = last, later = 1 - noShows[leg]; at >= leg * stages; at--) {
        hazards[at] /= weights[at] || 1;
        shows[at] = later * exp(-hazards[at] / 2);
        later *= exp(-hazards[at]);
      }
    }
  }
}
