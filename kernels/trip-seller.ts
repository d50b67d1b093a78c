import { fateOf, NO_SHOW, SHOWS } from './cancellations.js';
import { type Flight, type Plan, soldOutPrice } from './flights.js';
import type { Trip } from './legs.js';
import { daysToShares } from './sell.js';

/** The offer that `plan` makes at a bid price, walking from `offer`. */
export function offerAt(
  { marginalFares }: Plan,
  first: number,
  classes: number,
  offer: number,
  price: number,
): number {
  while (offer < classes && marginalFares[first + offer] > price) offer++;
  while (offer > 0 && marginalFares[first + offer - 1] <= price) offer--;
  return offer;
}

/**
 * The sales of one trip at one departure. It is told each new bid price, and keeps what was on sale since the last.
 *
 * A network has no exact expected revenue. So where the flight has `trueOffers`, each sale's gain over a reference bid
 * price is replaced by the gain that the offers promised. That leaves the mean as it is, and takes out most of the luck.
 */
export class TripSeller {
  /** The gain by which its offers fell short of those of the reference plan, at the reference prices. */
  regret = 0;
  private readonly classes: number;
  private readonly soldOut: number;
  private flight!: Flight;
  private reference!: Plan;
  private slice = -1;
  private since = 0;
  private offer = 0;
  private referenceOffer = 0;
  private referencePrice = 0;
  /** Per day, under the offer in force. */
  private gainRate = 0;
  private regretRate = 0;
  private luck = 0;

  /** Without `keepsCells`, only the totals of its sales are right, which is far quicker where there are many slices. */
  constructor(
    readonly trip: Trip,
    private readonly keepsCells: boolean,
  ) {
    this.classes = trip.fares.length;
    this.soldOut = soldOutPrice(trip.fares);
  }

  open(flight: Flight, reference: Plan): void {
    const { sales } = (this.flight = flight);
    this.reference = reference;
    this.slice = -1;
    this.offer = this.referenceOffer = this.gainRate = this.regretRate = this.regret = this.luck = 0;
    sales.revenue = sales.seatsSold = sales.deniedBoardings = 0;
    if (!this.keepsCells) return;
    for (const counts of [sales.bookings, sales.open, sales.cancellations, sales.noShows]) counts.fill(0);
  }

  /** Sells at these sums of bid prices from `time` on, which lies in `day`. They are infinite where a leg is full. */
  reprice(time: number, day: number, price: number, referencePrice: number): void {
    const { sliceEdges } = this.trip;
    if (day >= sliceEdges[0]) return;
    const { plan, sales, trueOffers } = this.flight;
    this.record(time);
    const before = this.slice;
    while (day < sliceEdges[this.slice + 1]) this.slice++;
    const first = this.slice * this.classes;
    // A booking that seldom turns up may be worth more than the top fare for the share of a seat that it takes.
    const soldOut = Math.max(this.soldOut, plan.marginalFares[first]);
    const bidPrice = Math.min(soldOut, plan.attrition ? price / plan.attrition.fareWeights[day] : price);
    if (this.slice > before) sales.openingBidPrice[this.slice] = bidPrice;
    sales.closingBidPrice[this.slice] = bidPrice;
    this.offer = offerAt(plan, first, this.classes, this.offer, bidPrice);
    if (!trueOffers) return;

    const weight = trueOffers.attrition?.fareWeights[day] ?? 1;
    const days = sliceEdges[this.slice] - sliceEdges[this.slice + 1];
    this.referencePrice = Math.min(this.soldOut, referencePrice);
    this.referenceOffer = offerAt(
      this.reference,
      first,
      this.classes,
      this.referenceOffer,
      referencePrice / weight,
    );
    this.gainRate = this.gainOf(this.offer, weight) / days;
    this.regretRate = this.gainOf(this.referenceOffer, weight) / days - this.gainRate;
  }

  /** Makes the offer to a customer. Returns the fate of their booking, or NaN when they make none. */
  serve(customer: number): number {
    const { classes, offer } = this;
    const { customers, sales } = this.flight;
    const fareClass = offer > 0 ? customers.choices[customer * classes + offer - 1] - 1 : -1;
    if (fareClass < 0) return NaN;
    const { fares, sliceEdges, overbooking } = this.trip;
    const time = customers.times[customer];
    const fate = fateOf(this.trip, fareClass, this.slice, time, customers.patience?.[customer] ?? Infinity);
    const paid = fares[fareClass] * (overbooking && fate !== SHOWS ? 1 - overbooking.refunds[fareClass] : 1);
    sales.bookings[this.slice * classes + fareClass]++;
    sales.revenue += paid;
    this.luck += paid - this.referencePrice;
    if (fate === SHOWS) sales.seatsSold++;
    else if (fate === NO_SHOW) sales.noShows[fareClass]++;
    else sales.cancellations[sliceEdges.findLastIndex((edge) => edge > fate) * classes + fareClass]++;
    return fate;
  }

  /** Ends the sales, and charges the trip its part of the denied boardings. */
  close(deniedBoardings: number, cost: number): void {
    const { sales, trueOffers } = this.flight;
    const { sliceEdges } = this.trip;
    this.record(0);
    for (let slice = 0; this.keepsCells && slice < sliceEdges.length - 1; slice++)
      daysToShares(sales.open, slice * this.classes, this.classes, sliceEdges[slice] - sliceEdges[slice + 1]);
    sales.deniedBoardings = deniedBoardings;
    sales.revenue -= cost;
    if (trueOffers) sales.expectedRevenue = sales.revenue - this.luck;
  }

  private record(time: number): void {
    const days = this.since - time;
    this.since = time;
    if (this.offer > 0) this.flight.sales.open[this.slice * this.classes + this.offer - 1] += days;
    this.luck -= this.gainRate * days;
    this.regret += this.regretRate * days;
  }

  private gainOf(offer: number, weight: number): number {
    const { trueOffers } = this.flight;
    if (offer === 0 || !trueOffers) return 0;
    const cell = this.slice * this.classes + offer - 1;
    return weight * trueOffers.revenue[cell] - this.referencePrice * trueOffers.demand[cell];
  }
}
