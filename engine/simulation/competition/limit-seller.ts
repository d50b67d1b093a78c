import type { Checkpoint } from '../../../kernels/checkpoint.js';
import { createSales, type Sales } from '../../../kernels/flights.js';
import type { Observation } from '../../../kernels/observation.js';
import type { LegDeparture, LegSystem } from '../../control/leg-limits/leg-system.js';
import type { Airline, Competition } from '../../model/competition/competition.js';
import { deriveLowest } from '../../model/observation.js';
import type { Seller } from './seller.js';

/**
 * Sells by nested booking limits: a fare is on sale while its class is open on each leg of its path. A slice's limits
 * are the seats left at its opening less the protected ones. The nesting is the standard one, in which a sale takes a
 * seat that was protected for it, and leaves the limits of cheaper classes alone.
 */
export class LimitSeller implements Seller {
  readonly sales: readonly Sales[];
  readonly observations: readonly Observation[];
  readonly resolveDays = [];
  seconds = 0;
  /** [leg][slice][class] */
  private readonly levels: Float64Array;
  /** [leg][class]: the bookings that it and the cheaper classes may still take in this slice. */
  private readonly limits: Float64Array;
  /** [leg]: how many classes are open. */
  private readonly openClasses: Int32Array;
  private readonly flown: LegDeparture;
  private readonly slices: number;
  private readonly classes: number;
  private slice = -1;

  constructor(
    competition: Competition,
    private readonly airline: Airline,
    private readonly system: LegSystem,
  ) {
    const { legs, paths } = airline;
    this.slices = competition.sliceEdges.length - 1;
    this.classes = competition.classes.length;
    this.sales = paths.map(({ fares }) => createSales(this.slices, fares.length));
    this.observations = this.sales.map(({ bookings, open }) => ({ bookings, open, lowest: open.slice() }));
    this.levels = new Float64Array(legs.length * this.slices * this.classes);
    this.limits = new Float64Array(legs.length * this.classes);
    this.openClasses = new Int32Array(legs.length);
    this.flown = {
      bookings: new Uint16Array(this.levels.length),
      closed: new Uint8Array(this.levels.length),
      revenue: new Float64Array(legs.length * this.classes),
    };
  }

  optimize(departure: number): void {
    const started = performance.now();
    this.system.protect(this.levels, departure);
    this.seconds += (performance.now() - started) / 1000;
    this.flown.closed.fill(0);
    this.slice = -1;
  }

  openDay(_day: number, slice: number, seatsLeft: Int32Array): boolean {
    if (slice === this.slice) return false;
    this.slice = slice;
    this.openClasses.fill(this.classes);
    const { slices, classes, levels, limits } = this;
    for (let leg = 0; leg < seatsLeft.length; leg++) {
      for (let fareClass = 0; fareClass < classes; fareClass++)
        limits[leg * classes + fareClass] =
          seatsLeft[leg] - levels[(leg * slices + slice) * classes + fareClass];
      this.closeExhausted(leg);
    }
    return true;
  }

  book(leg: number, _seatsLeft: number, fareClass: number): boolean {
    for (let dearer = 0; dearer <= fareClass; dearer++) this.limits[leg * this.classes + dearer]--;
    return this.closeExhausted(leg);
  }

  offer(path: number): number {
    const { legs, fares } = this.airline.paths[path];
    let offer = fares.length;
    for (let at = 0; at < legs.length; at++)
      while (offer > 0 && fares[offer - 1].fareClass >= this.openClasses[legs[at]]) offer--;
    return offer;
  }

  learn(): void {
    for (const [path, { fares }] of this.airline.paths.entries())
      deriveLowest(this.observations[path], fares.length);
    this.system.learn?.(this.byLeg());
  }

  checkpoint(checkpoint: Checkpoint): void {
    this.system.checkpoint?.(checkpoint);
    this.seconds = checkpoint.value(this.seconds);
  }

  /** Closes the first class whose limit is used up, and all below it. Returns whether there was one. */
  private closeExhausted(leg: number): boolean {
    const { classes, limits, openClasses } = this;
    let open = 0;
    while (open < openClasses[leg] && limits[leg * classes + open] > 0) open++;
    if (open === openClasses[leg]) return false;
    const first = (leg * this.slices + this.slice) * classes;
    this.flown.closed.fill(1, first + open, first + classes);
    openClasses[leg] = open;
    return true;
  }

  private byLeg(): LegDeparture {
    const { slices, classes, airline } = this;
    const { bookings, revenue } = this.flown;
    bookings.fill(0);
    revenue.fill(0);
    for (const [path, { legs, fares, distance }] of airline.paths.entries()) {
      const sold = this.sales[path].bookings;
      for (const leg of legs) {
        for (let rank = 0; rank < fares.length; rank++) {
          const { fareClass, fare } = fares[rank];
          let total = 0;
          for (let slice = 0; slice < slices; slice++) {
            const count = sold[slice * fares.length + rank];
            bookings[(leg * slices + slice) * classes + fareClass] += count;
            total += count;
          }
          revenue[leg * classes + fareClass] += (total * fare * airline.legs[leg].distance) / distance;
        }
      }
    }
    return this.flown;
  }
}
