import type { Competition } from '../../model/competition/competition.js';
import type { Passengers, PathOffers } from '../../model/competition/passengers.js';
import { Inventory } from './inventory.js';
import type { Seller } from './seller.js';

/** Where the airlines, each under its own seller, meet the passengers. */
export class Marketplace {
  readonly inventories: readonly Inventory[];
  /**
   * Of the last departure, [airline][airline]: the passengers whose first choice was with the one and who flew with the
   * other. A last column has those who did not fly.
   */
  readonly flows: readonly Float64Array[];
  private readonly offers: PathOffers;
  /** The days at which the sales pause for any airline to plan again, falling, and then 0. */
  private readonly pauses: readonly number[];
  private day = 0;
  private slice = 0;
  private next = 0;

  constructor(
    private readonly competition: Competition,
    readonly sellers: readonly Seller[],
  ) {
    const { airlines, sliceEdges } = competition;
    this.inventories = airlines.map((airline, at) => new Inventory(airline, sliceEdges, sellers[at]));
    this.flows = airlines.map(() => new Float64Array(airlines.length + 1));
    this.offers = this.inventories.map(({ offers }) => offers);
    this.pauses = [...new Set([0, ...sellers.flatMap(({ resolveDays }) => resolveDays)])].sort(
      (a, b) => b - a,
    );
  }

  /** One departure: each airline plans, sells, and learns from what it sold. */
  async fly(departure: number, passengers: Passengers): Promise<void> {
    for (const seller of this.sellers) await seller.optimize(departure);
    for (const inventory of this.inventories) inventory.open();
    for (const flow of this.flows) flow.fill(0);
    this.day = this.competition.sliceEdges[0] - 1;
    this.slice = this.next = 0;
    for (const pause of this.pauses) {
      this.sell(passengers, pause);
      for (const { seller, seatsLeft } of this.inventories)
        if (seller.resolveDays.includes(pause)) await seller.resolve?.(pause, seatsLeft);
    }
    for (const inventory of this.inventories) inventory.close();
    for (const seller of this.sellers) await seller.learn(departure);
  }

  private sell(passengers: Passengers, daysLeft: number): void {
    const { inventories, flows, offers } = this;
    const { count, times, order, firstChoices } = passengers;
    for (; this.day >= daysLeft; this.day--) {
      if (this.day < this.competition.sliceEdges[this.slice + 1]) this.slice++;
      for (const inventory of inventories) inventory.openDay(this.day, this.slice);
      for (; this.next < count && times[this.next] > this.day; this.next++) {
        const passenger = order[this.next];
        const bought = passengers.choose(passenger, this.slice, offers);
        flows[firstChoices[passenger].airline][bought ? bought.airline : inventories.length]++;
        if (bought) inventories[bought.airline].book(bought, times[this.next]);
      }
    }
  }
}
