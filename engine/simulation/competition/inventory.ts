import { daysToShares } from '../../../kernels/sell.js';
import type { Airline, Fare, Product } from '../../model/competition/competition.js';
import type { Seller } from './seller.js';

/** Closes the cells of `open`, [slice][fare], that advance purchase rules out. */
export function applyAdvancePurchase(fares: readonly Fare[], open: Float64Array): void {
  for (let rank = 0; rank < fares.length; rank++)
    for (let cell = fares[rank].slices * fares.length + rank; cell < open.length; cell += fares.length)
      open[cell] = 0;
}

/** One airline's seats during a departure. It asks its seller what is on sale, and records that with the sales. */
export class Inventory {
  readonly seatsLeft: Int32Array;
  /** [path]: how many of its fares are on sale. */
  readonly offers: Int32Array;
  /** [path]: the time up to which its offers are recorded. */
  private readonly since: Float64Array;
  private readonly pathsByLeg: number[][];
  private slice = 0;

  constructor(
    readonly airline: Airline,
    private readonly sliceEdges: readonly number[],
    readonly seller: Seller,
  ) {
    this.seatsLeft = new Int32Array(airline.legs.length);
    this.offers = new Int32Array(airline.paths.length);
    this.since = new Float64Array(airline.paths.length);
    this.pathsByLeg = airline.legs.map(() => []);
    for (const [path, { legs }] of airline.paths.entries())
      for (const leg of legs) this.pathsByLeg[leg].push(path);
  }

  open(): void {
    for (const [leg, { capacity }] of this.airline.legs.entries()) this.seatsLeft[leg] = capacity;
    this.offers.fill(0);
    for (const sales of this.seller.sales) {
      sales.revenue = sales.seatsSold = 0;
      sales.bookings.fill(0);
      sales.open.fill(0);
    }
  }

  /** Day d runs from d + 1 to d days before departure. */
  openDay(day: number, slice: number): void {
    if (!this.seller.openDay(day, slice, this.seatsLeft)) return;
    for (let path = 0; path < this.offers.length; path++) this.reprice(path, day + 1);
    this.slice = slice;
  }

  book({ path, rank, fare, fareClass }: Product, time: number): void {
    const { seller, seatsLeft } = this;
    const { legs, fares } = this.airline.paths[path];
    const sales = seller.sales[path];
    sales.bookings[this.slice * fares.length + rank]++;
    sales.revenue += fare;
    sales.seatsSold++;
    for (let at = 0; at < legs.length; at++) {
      if (!seller.book(legs[at], --seatsLeft[legs[at]], fareClass)) continue;
      for (const other of this.pathsByLeg[legs[at]]) this.reprice(other, time);
    }
  }

  close(): void {
    const { sliceEdges } = this;
    for (const [path, { fares }] of this.airline.paths.entries()) {
      const { open } = this.seller.sales[path];
      this.record(path, 0);
      for (let slice = 0; slice < sliceEdges.length - 1; slice++)
        daysToShares(open, slice * fares.length, fares.length, sliceEdges[slice] - sliceEdges[slice + 1]);
      applyAdvancePurchase(fares, open);
    }
  }

  private reprice(path: number, time: number): void {
    this.record(path, time);
    this.offers[path] = this.seller.offer(path);
  }

  private record(path: number, time: number): void {
    const offer = this.offers[path];
    const first = this.slice * this.airline.paths[path].fares.length;
    if (offer > 0) this.seller.sales[path].open[first + offer - 1] += this.since[path] - time;
    this.since[path] = time;
  }
}
