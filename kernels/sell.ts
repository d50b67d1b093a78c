import { type Flight, type FlightsSpec, soldOutPrice } from './flights.js';

/** The booking process of one flight. `bidPrices` is [day][seats left − 1], `stride` entries to a day. */
export function sell(spec: FlightsSpec, flight: Flight, bidPrices: Float64Array, stride: number): void {
  const { fares, sliceEdges } = spec;
  const { customers, sales } = flight;
  const { marginalFares } = flight.plan;
  const { bookings, open } = sales;
  const classes = fares.length;
  const soldOut = soldOutPrice(fares);
  let seats = spec.capacity;
  let next = 0;
  let revenue = 0;
  bookings.fill(0);
  open.fill(0);

  for (let slice = 0; slice < sliceEdges.length - 1; slice++) {
    const first = slice * classes;
    let time = sliceEdges[slice];
    let bidPrice = seats > 0 ? bidPrices[(time - 1) * stride + seats - 1] : soldOut;
    let offer = 0;
    sales.openingBidPrice[slice] = bidPrice;

    // Each turn covers the stretch up to the next sale or the end of the day, whichever is first.
    for (let day = time - 1; day >= sliceEdges[slice + 1];) {
      bidPrice = seats > 0 ? bidPrices[day * stride + seats - 1] : soldOut;
      while (offer < classes && marginalFares[first + offer] > bidPrice) offer++;
      while (offer > 0 && marginalFares[first + offer - 1] <= bidPrice) offer--;

      let bought = 0;
      while (bought === 0 && next < customers.count && customers.times[next] > day) {
        if (offer > 0) bought = customers.choices[next * classes + offer - 1];
        next++;
      }
      const until = bought > 0 ? customers.times[next - 1] : day--;
      if (offer > 0) open[first + offer - 1] += time - until;
      time = until;
      if (bought > 0) {
        bookings[first + bought - 1]++;
        revenue += fares[bought - 1];
        seats--;
      }
    }
    sales.closingBidPrice[slice] = bidPrice;
    daysToShares(open, first, classes, sliceEdges[slice] - sliceEdges[slice + 1]);
  }
  sales.revenue = revenue;
  sales.seatsSold = spec.capacity - seats;
}

/** Turns the days for which each class of a slice was the cheapest on sale into the share for which it was on sale. */
export function daysToShares(open: Float64Array, first: number, classes: number, days: number): void {
  for (let cell = first + classes - 1, daysOpen = 0; cell >= first; cell--) {
    daysOpen += open[cell];
    open[cell] = Math.min(1, daysOpen / days);
  }
}
