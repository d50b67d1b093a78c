import type { Checkpoint } from '../../../kernels/checkpoint.js';
import { sum } from '../../support/sum.js';
import { Series } from '../measures.js';
import { rounded } from '../network/sum-outcomes.js';
import type { Schedule } from '../scenario.js';
import type { Inventory } from './inventory.js';
import type { AirlineOutcome } from './outcome.js';

/** Fewer than a flight's, because each airline and class has a curve. */
const CURVE_POINTS = 50;

/** The measures of one airline in one simulation. */
export class AirlineMeasures {
  readonly every: number;
  readonly seats: number;
  private readonly series: Record<'revenue' | 'loadFactor' | 'traffic' | 'elasticity', Series>;
  private readonly sold: readonly Series[];
  private readonly flownWith: readonly Series[];
  private readonly soldToday: Float64Array;
  private hasElasticity = false;

  constructor(
    private readonly inventory: Inventory,
    private readonly flows: Float64Array,
    classes: number,
    schedule: Schedule,
  ) {
    this.every = Math.ceil(schedule.departures / CURVE_POINTS);
    this.seats = sum(inventory.airline.legs.map(({ capacity }) => capacity));
    const series = (): Series => new Series(schedule, this.every);
    this.series = { revenue: series(), loadFactor: series(), traffic: series(), elasticity: series() };
    this.sold = Array.from({ length: classes }, series);
    this.flownWith = Array.from(flows, series);
    this.soldToday = new Float64Array(classes);
  }

  add(departure: number): void {
    const { airline, seller, seatsLeft } = this.inventory;
    const { series, soldToday } = this;
    let [revenue, traffic] = [0, 0];
    soldToday.fill(0);
    for (const [path, { fares, distance }] of airline.paths.entries()) {
      const sales = seller.sales[path];
      revenue += sales.revenue;
      traffic += sales.seatsSold * distance;
      for (let cell = 0; cell < sales.bookings.length; cell++)
        soldToday[fares[cell % fares.length].fareClass] += sales.bookings[cell];
    }
    series.revenue.add(departure, revenue);
    series.traffic.add(departure, traffic);
    series.loadFactor.add(departure, 1 - seatsLeft.reduce((all, left) => all + left) / this.seats);
    for (const [fareClass, sold] of this.sold.entries()) sold.add(departure, soldToday[fareClass]);
    for (const [other, flown] of this.flownWith.entries()) flown.add(departure, this.flows[other]);
    const elasticity = seller.elasticity?.() ?? null;
    this.hasElasticity ||= elasticity !== null;
    series.elasticity.add(departure, elasticity ?? 0);
  }

  checkpoint(checkpoint: Checkpoint): void {
    for (const series of [...Object.values(this.series), ...this.sold, ...this.flownWith])
      series.checkpoint(checkpoint);
    this.hasElasticity = checkpoint.value(this.hasElasticity);
  }

  outcome(): AirlineOutcome {
    const { revenue, loadFactor, traffic, elasticity } = this.series;
    const means = (list: readonly Series[]): number[] => rounded(list.map(({ mean }) => mean));
    return {
      revenue: revenue.mean,
      loadFactor: loadFactor.mean,
      traffic: traffic.mean,
      sold: means(this.sold),
      flownWith: means(this.flownWith),
      elasticity: this.hasElasticity ? elasticity.mean : null,
      curves: {
        revenue: revenue.curve,
        loadFactor: loadFactor.curve,
        traffic: traffic.curve,
        sold: this.sold.map(({ curve }) => curve),
        elasticity: this.hasElasticity ? elasticity.curve : [],
      },
    };
  }
}
