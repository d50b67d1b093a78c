import type { Arrivals } from './arrivals.js';
import type { Flight, Plan } from './flights.js';
import { type Leg, type NetworkSpec, strideOf, tripsByLeg } from './legs.js';
import { TripSeller } from './trip-seller.js';

/** Bid prices as `Legs` has them, with the legs that they were made for. */
export interface PriceTables {
  readonly legs: readonly Leg[];
  readonly bidPrices: readonly Float64Array[];
}

/** What sales are measured against: the plans and bid prices of the true demand. */
export interface Reference extends PriceTables {
  readonly plans: readonly Plan[];
}

export function priceOf({ legs, bidPrices }: PriceTables, leg: number, day: number, onHand: number): number {
  const places = legs[leg].limit - onHand;
  return places > 0 ? Math.max(0, bidPrices[leg][day * strideOf(legs[leg]) + places - 1]) : Infinity;
}

/** The booking process of a network: a class is open while its marginal fare exceeds the sum of its legs' bid prices. */
export class NetworkSeller {
  readonly trips: readonly TripSeller[];
  /** For each leg: its bookings on hand and, once closed, the passengers who turned up. */
  readonly onHand: Int32Array;
  readonly passengers: Int32Array;
  private readonly byLeg: readonly number[][];
  private readonly prices: Float64Array;
  private readonly referencePrices: Float64Array;
  /** The cancellations to come, by rising time, so that the next one is the last. */
  private readonly pending: { time: number; trip: number }[] = [];
  private flights: readonly Flight[] = [];
  private arrivals!: Arrivals;
  private tables!: PriceTables;
  private reference?: Reference;
  private day = 0;
  private next = 0;

  /** Without `followsOffers` a trip is priced only when a customer asks, and only the totals of its sales are right. */
  constructor(
    private readonly spec: NetworkSpec,
    private readonly followsOffers = true,
  ) {
    this.trips = spec.trips.map((trip) => new TripSeller(trip, followsOffers));
    this.byLeg = tripsByLeg(spec);
    this.onHand = new Int32Array(spec.legs.length);
    this.passengers = new Int32Array(spec.legs.length);
    this.prices = new Float64Array(spec.legs.length);
    this.referencePrices = new Float64Array(spec.legs.length);
  }

  /** Begins a departure, with a flight for each trip. `reference` is needed where they have `trueOffers`. */
  open(flights: readonly Flight[], arrivals: Arrivals, reference?: Reference): void {
    this.flights = flights;
    this.arrivals = arrivals;
    this.reference = reference;
    this.day = this.spec.stageEdges[0] - 1;
    this.next = this.pending.length = 0;
    this.onHand.fill(0);
    for (const [trip, flight] of flights.entries())
      this.trips[trip].open(flight, reference?.plans[trip] ?? flight.plan);
  }

  /** Sells under these bid prices until `daysLeft` before departure. */
  sell(tables: PriceTables, daysLeft: number): void {
    const { arrivals, pending } = this;
    this.tables = tables;
    for (; this.day >= daysLeft; this.day--) {
      for (let leg = 0; leg < this.prices.length; leg++) this.priceLeg(leg);
      for (let trip = 0; this.followsOffers && trip < this.trips.length; trip++)
        this.priceTrip(trip, this.day + 1);
      for (;;) {
        const trip = this.next < arrivals.count ? arrivals.trips[this.next] : -1;
        const time = trip < 0 ? 0 : this.flights[trip].customers.times[arrivals.places[this.next]];
        const cancelled = pending.length > 0 ? pending[pending.length - 1] : undefined;
        if (cancelled && cancelled.time > Math.max(time, this.day)) {
          pending.pop();
          this.move(cancelled.trip, cancelled.time, -1);
        } else if (time > this.day) this.serve(trip, arrivals.places[this.next++], time);
        else break;
      }
    }
  }

  /** Each leg denies boarding by itself, and its trips bear that in proportion to their passengers. */
  close(): void {
    const { legs, trips } = this.spec;
    this.passengers.fill(0);
    for (const [trip, { sales }] of this.flights.entries())
      for (const leg of trips[trip].legs) this.passengers[leg] += sales.seatsSold;
    for (const [trip, { sales }] of this.flights.entries()) {
      let [denied, cost] = [0, 0];
      for (const leg of trips[trip].legs) {
        const excess = this.passengers[leg] - legs[leg].capacity;
        if (excess <= 0) continue;
        const part = (excess * sales.seatsSold) / this.passengers[leg];
        denied += part;
        cost += part * legs[leg].deniedBoardingCost;
      }
      this.trips[trip].close(denied, cost);
    }
  }

  private serve(trip: number, customer: number, time: number): void {
    if (!this.followsOffers) this.priceTrip(trip, time);
    const fate = this.trips[trip].serve(customer);
    if (Number.isNaN(fate)) return;
    if (fate > 0)
      this.pending.splice(this.pending.findLastIndex((other) => other.time <= fate) + 1, 0, {
        time: fate,
        trip,
      });
    this.move(trip, time, 1);
  }

  /** Takes a place on each leg of the trip, or frees one, which changes the price of every trip on those legs. */
  private move(trip: number, time: number, bookings: number): void {
    const { legs } = this.spec.trips[trip];
    for (const leg of legs) {
      this.onHand[leg] += bookings;
      this.priceLeg(leg);
    }
    if (!this.followsOffers) return;
    for (const leg of legs) for (const other of this.byLeg[leg]) this.priceTrip(other, time);
  }

  private priceLeg(leg: number): void {
    this.prices[leg] = priceOf(this.tables, leg, this.day, this.onHand[leg]);
    if (this.reference) this.referencePrices[leg] = priceOf(this.reference, leg, this.day, this.onHand[leg]);
  }

  private priceTrip(trip: number, time: number): void {
    const seller = this.trips[trip];
    const { legs } = seller.trip;
    let price = 0;
    let referencePrice = 0;
    for (let at = 0; at < legs.length; at++) {
      price += this.prices[legs[at]];
      referencePrice += this.referencePrices[legs[at]];
    }
    seller.reprice(time, this.day, price, referencePrice);
  }
}
