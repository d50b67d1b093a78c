import type { Customers, Offers } from '../../../kernels/flights.js';
import { exp } from '../../../kernels/portable-math.js';
import type { Random } from '../../../kernels/random.js';
import { addCustomer } from '../customers.js';
import { anchorWeights } from '../elasticity.js';
import type { Market } from '../market-fields.js';
import type { Availability } from '../observation.js';
import type { DemandModel, Linearization, ParameterGroup } from './demand-model.js';

/** Keeps a wild estimate finite, and every class on sale above no bookings at all. */
const LARGEST_UTILITY = 100;

/**
 * The multinomial logit model with a no-purchase option. A class has the utility sensitivity · (reservation − price),
 * where its price is fare / referenceFare, and buying nothing has the utility 0. The state holds the arrivals of each
 * slice, then the reservation price and then the sensitivity, each at the three anchors of the elasticity.
 */
export class LogitModel implements DemandModel {
  readonly slices: number;
  readonly classes: number;
  readonly size: number;
  readonly linearSize = 0;
  readonly levelSize: number;
  readonly sliceOf: Int32Array;
  readonly groups: readonly ParameterGroup[];
  readonly rowEntries = 7;
  private readonly weights: Float64Array;
  private readonly prices: Float64Array;
  /** Of the slice in hand, per class: e^utility, and 1 plus their sum down to that class. */
  private readonly attractions: Float64Array;
  private readonly totals: Float64Array;
  private reservation = 0;
  private sensitivity = 0;
  /** Per class, three sums over the offers that hold it. */
  private readonly sums: Float64Array;

  constructor(private readonly market: Market) {
    const slices = (this.slices = this.levelSize = market.sliceEdges.length - 1);
    this.classes = market.classes.length;
    this.size = slices + 6;
    this.sliceOf = Int32Array.from({ length: this.size }, (_, index) => (index < slices ? index : -1));
    this.groups = [
      { name: 'arrivals', start: 0, end: slices },
      { name: 'reservation', start: slices, end: slices + 3 },
      { name: 'sensitivity', start: slices + 3, end: this.size },
    ];
    this.weights = anchorWeights(market.sliceEdges);
    this.prices = Float64Array.from(market.classes, ({ fare }) => fare / market.referenceFare);
    this.attractions = new Float64Array(this.classes);
    this.totals = new Float64Array(this.classes);
    this.sums = new Float64Array(3 * this.classes);
  }

  expect(state: Float64Array, { open, lowest }: Availability, expected: Float64Array): void {
    const { classes, attractions, totals } = this;
    expected.fill(0);
    for (let slice = 0; slice < this.slices; slice++) {
      const first = slice * classes;
      const onSale = this.countOnSale(open, first);
      this.enter(state, slice, onSale);
      for (let fareClass = onSale - 1, exposure = 0; fareClass >= 0; fareClass--) {
        exposure += lowest[first + fareClass] / totals[fareClass];
        expected[first + fareClass] = state[slice] * attractions[fareClass] * exposure;
      }
    }
  }

  linearize(state: Float64Array, { open, lowest }: Availability, out: Linearization): void {
    const { slices, classes, attractions, prices, sums, weights } = this;
    const { rows, cells, expected } = out;
    rows.clear();
    for (let slice = 0; slice < slices; slice++) {
      const first = slice * classes;
      const onSale = this.countOnSale(open, first);
      this.enter(state, slice, onSale);
      this.sumOffers(lowest, first, onSale);
      for (let fareClass = 0; fareClass < onSale; fareClass++) {
        const scale = state[slice] * attractions[fareClass];
        const exposure = sums[3 * fareClass];
        const byReservation = scale * this.sensitivity * sums[3 * fareClass + 1];
        const bySensitivity =
          scale * ((this.reservation - prices[fareClass]) * exposure - sums[3 * fareClass + 2]);
        rows.add(slice, attractions[fareClass] * exposure);
        for (let anchor = 0; anchor < 3; anchor++)
          rows.add(slices + anchor, byReservation * weights[3 * slice + anchor]);
        for (let anchor = 0; anchor < 3; anchor++)
          rows.add(slices + 3 + anchor, bySensitivity * weights[3 * slice + anchor]);
        cells[rows.count] = first + fareClass;
        expected[rows.count] = scale * exposure;
        rows.endRow();
      }
    }
  }

  offers(state: Float64Array, { demand, revenue }: Offers): void {
    const { classes, attractions, totals } = this;
    for (let slice = 0, cell = 0; slice < this.slices; slice++) {
      this.enter(state, slice, classes);
      for (let fareClass = 0, buying = 0, paid = 0; fareClass < classes; fareClass++, cell++) {
        buying += attractions[fareClass];
        paid += attractions[fareClass] * this.market.classes[fareClass].fare;
        demand[cell] = (state[slice] * buying) / totals[fareClass];
        revenue[cell] = (state[slice] * paid) / totals[fareClass];
      }
    }
  }

  /** Gumbel utilities, as a race: each option rings after an exponential time, at the rate of its attraction. */
  drawCustomers(state: Float64Array, random: Random, customers: Customers): void {
    const { classes, attractions } = this;
    const { sliceEdges } = this.market;
    customers.count = 0;
    for (let slice = 0; slice < this.slices; slice++) {
      this.enter(state, slice, classes);
      const meanGap = (sliceEdges[slice] - sliceEdges[slice + 1]) / state[slice];
      let time = sliceEdges[slice];
      while ((time -= meanGap * random.exponential()) > sliceEdges[slice + 1]) {
        const at = addCustomer(customers, time, classes);
        for (let last = 0, choice = 0, earliest = random.exponential(); last < classes; last++) {
          const rings = random.exponential() / attractions[last];
          if (rings < earliest) choice = last + 1;
          earliest = Math.min(earliest, rings);
          customers.choices[at + last] = choice;
        }
      }
    }
  }

  /** Offers are nested, so the classes on sale are the first ones. */
  private countOnSale(open: Float64Array, first: number): number {
    let count = this.classes;
    while (count > 0 && open[first + count - 1] <= 0) count--;
    return count;
  }

  private enter(state: Float64Array, slice: number, classes: number): void {
    const { slices, weights, attractions, totals, prices } = this;
    this.reservation = this.sensitivity = 0;
    for (let anchor = 0; anchor < 3; anchor++) {
      this.reservation += weights[3 * slice + anchor] * state[slices + anchor];
      this.sensitivity += weights[3 * slice + anchor] * state[slices + 3 + anchor];
    }
    for (let fareClass = 0, total = 1; fareClass < classes; fareClass++) {
      const utility = this.sensitivity * (this.reservation - prices[fareClass]);
      attractions[fareClass] = exp(Math.min(LARGEST_UTILITY, Math.max(-LARGEST_UTILITY, utility)));
      totals[fareClass] = total += attractions[fareClass];
    }
  }

  /**
   * Sums time / total over the offers that hold a class: alone, times the share who buy nothing, and times the
   * mean of (reservation − price) over what the customers choose.
   */
  private sumOffers(lowest: Float64Array, first: number, onSale: number): void {
    const { attractions, totals, prices, sums } = this;
    for (let offer = 0, surplus = 0; offer < onSale; offer++) {
      const exposure = lowest[first + offer] / totals[offer];
      surplus += attractions[offer] * (this.reservation - prices[offer]);
      sums[3 * offer] = exposure;
      sums[3 * offer + 1] = exposure / totals[offer];
      sums[3 * offer + 2] = (exposure * surplus) / totals[offer];
    }
    for (let at = 3 * onSale - 4; at >= 0; at--) sums[at] += sums[at + 3];
  }
}
