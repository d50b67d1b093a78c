import { fateOf, NO_SHOW, SHOWS } from './cancellations.js';
import { type Flight, type FlightsSpec, type OverbookingSpec, soldOutPrice } from './flights.js';
import { daysToShares } from './sell.js';

/** The booking process of flights whose bookings may be cancelled or stay away. */
export class OverbookedSeller {
  /** The times of the cancellations to come, rising, so that the next one is the last. */
  private readonly pending: Float64Array;
  private count = 0;

  constructor(
    private readonly spec: FlightsSpec,
    private readonly overbooking: OverbookingSpec,
  ) {
    this.pending = new Float64Array(overbooking.limit);
  }

  /** `bidPrices` is [day][places left − 1], `stride` entries to a day. */
  sell(flight: Flight, bidPrices: Float64Array, stride: number): void {
    const { fares, sliceEdges, capacity } = this.spec;
    const { customers, sales } = flight;
    const { marginalFares, limit = capacity } = flight.plan;
    const { patience } = customers;
    if (!patience) throw new Error('Under overbooking, customers need their patience');
    const classes = fares.length;
    let soldOut = 0;
    const priceAt = (day: number, places: number): number =>
      places > 0 ? Math.min(soldOut, bidPrices[day * stride + places - 1]) : soldOut;
    let places = limit;
    let next = 0;
    this.open(flight);

    for (let slice = 0; slice < sliceEdges.length - 1; slice++) {
      const first = slice * classes;
      // A booking that seldom turns up may be worth more than the top fare for the share of a seat that it takes.
      soldOut = soldOutPrice(fares) * Math.max(1, marginalFares[first] / fares[0]);
      let time = sliceEdges[slice];
      let bidPrice = (sales.openingBidPrice[slice] = priceAt(time - 1, places));
      let offer = 0;

      // Each turn covers the stretch up to the next sale, cancellation or end of a day, whichever is first.
      for (let day = time - 1; day >= sliceEdges[slice + 1];) {
        bidPrice = priceAt(day, places);
        while (offer < classes && marginalFares[first + offer] > bidPrice) offer++;
        while (offer > 0 && marginalFares[first + offer - 1] <= bidPrice) offer--;

        const end = Math.max(day, this.count > 0 ? this.pending[this.count - 1] : 0);
        let bought = 0;
        while (bought === 0 && next < customers.count && customers.times[next] > end) {
          if (offer > 0) bought = customers.choices[next * classes + offer - 1];
          next++;
        }
        const until = bought > 0 ? customers.times[next - 1] : end;
        if (offer > 0) sales.open[first + offer - 1] += time - until;
        time = until;
        if (bought > 0) {
          this.book(flight, bought - 1, slice, time, patience[next - 1]);
          places--;
        } else if (end > day) {
          this.count--;
          places++;
        } else day--;
      }
      sales.closingBidPrice[slice] = bidPrice;
      daysToShares(sales.open, first, classes, sliceEdges[slice] - sliceEdges[slice + 1]);
    }
    sales.deniedBoardings = Math.max(0, sales.seatsSold - capacity);
    sales.seatsSold -= sales.deniedBoardings;
    sales.revenue -= sales.deniedBoardings * this.overbooking.deniedBoardingCost;
  }

  private open({ sales }: Flight): void {
    this.count = sales.revenue = sales.seatsSold = 0;
    for (const counts of [sales.bookings, sales.open, sales.cancellations, sales.noShows]) counts.fill(0);
  }

  /** A booking's fate is settled as it is made. The control learns of it only when its place comes free. */
  private book({ sales }: Flight, fareClass: number, slice: number, time: number, patience: number): void {
    const { fares, sliceEdges } = this.spec;
    const fate = fateOf(this.spec, fareClass, slice, time, patience);
    sales.bookings[slice * fares.length + fareClass]++;
    sales.revenue += fares[fareClass] * (fate === SHOWS ? 1 : 1 - this.overbooking.refunds[fareClass]);
    if (fate === SHOWS) sales.seatsSold++;
    else if (fate === NO_SHOW) sales.noShows[fareClass]++;
    else {
      while (fate < sliceEdges[slice + 1]) slice++;
      sales.cancellations[slice * fares.length + fareClass]++;
      let at = this.count++;
      for (; at > 0 && this.pending[at - 1] > fate; at--) this.pending[at] = this.pending[at - 1];
      this.pending[at] = fate;
    }
  }
}
