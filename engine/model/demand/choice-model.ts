import type { Customers, Offers } from '../../../kernels/flights.js';
import { FLOOR } from '../../../kernels/floor.js';
import type { Random } from '../../../kernels/random.js';
import { addCustomer } from '../customers.js';
import type { Market } from '../market-fields.js';
import type { Availability } from '../observation.js';
import type { DemandModel, Linearization, ParameterGroup } from './demand-model.js';

/** The chance that a customer buys each class from the dearest down to `cheapest`, when those are on sale. */
export type Choose = (tastes: Float64Array, slice: number, cheapest: number) => ArrayLike<number>;

/** Of a taste, for its central difference. */
const STEP = 1e-5;
/** A booking that a model thinks impossible must not end an estimator. */
const LEAST_CHANCE = 1e-9;

/**
 * Customers arrive as a Poisson process, and choose by any rule. The state holds the arrivals of each slice, and then the
 * parameters of the rule, which all slices share.
 */
export class ChoiceModel implements DemandModel {
  readonly slices: number;
  readonly classes: number;
  readonly size: number;
  readonly linearSize = 0;
  readonly levelSize: number;
  readonly sliceOf: Int32Array;
  readonly groups: readonly ParameterGroup[];
  readonly rowEntries: number;

  constructor(
    private readonly market: Market,
    tastes: readonly string[],
    private readonly choose: Choose,
  ) {
    const slices = (this.slices = this.levelSize = market.sliceEdges.length - 1);
    this.classes = market.classes.length;
    this.size = slices + tastes.length;
    this.sliceOf = Int32Array.from({ length: this.size }, (_, index) => (index < slices ? index : -1));
    this.groups = [
      { name: 'arrivals', start: 0, end: slices },
      ...tastes.map((name, at) => ({ name, start: slices + at, end: slices + at + 1 })),
    ];
    this.rowEntries = 1 + tastes.length;
  }

  expect(state: Float64Array, availability: Availability, expected: Float64Array): void {
    const shares = this.shares(this.tastesOf(state), availability);
    for (let cell = 0; cell < shares.length; cell++)
      expected[cell] = state[Math.floor(cell / this.classes)] * shares[cell];
  }

  linearize(state: Float64Array, availability: Availability, { rows, cells, expected }: Linearization): void {
    const tastes = this.tastesOf(state);
    const shares = this.shares(tastes, availability);
    const slopes = Array.from(tastes, (taste, at) => {
      const [above, below] = [STEP, -STEP].map((step) =>
        this.shares(tastes.with(at, taste * (1 + step)), availability),
      );
      return above.map((share, cell) => (share - below[cell]) / (2 * STEP * taste));
    });
    rows.clear();
    for (let cell = 0; cell < shares.length; cell++) {
      if (availability.open[cell] <= 0) continue;
      const slice = Math.floor(cell / this.classes);
      rows.add(slice, shares[cell]);
      for (const [at, slope] of slopes.entries()) rows.add(this.slices + at, state[slice] * slope[cell]);
      cells[rows.count] = cell;
      expected[rows.count] = state[slice] * shares[cell];
      rows.endRow();
    }
  }

  offers(state: Float64Array, { demand, revenue }: Offers): void {
    const tastes = this.tastesOf(state);
    for (let slice = 0, cell = 0; slice < this.slices; slice++) {
      for (let cheapest = 0; cheapest < this.classes; cheapest++, cell++) {
        const chances = this.choose(tastes, slice, cheapest);
        demand[cell] = revenue[cell] = 0;
        for (let bought = 0; bought <= cheapest; bought++) {
          demand[cell] += state[slice] * chances[bought];
          revenue[cell] += state[slice] * chances[bought] * this.market.classes[bought].fare;
        }
      }
    }
  }

  /** One uniform number settles a customer's choice under every offer, so that plans which differ little earn alike. */
  drawCustomers(state: Float64Array, random: Random, customers: Customers): void {
    const { classes } = this;
    const { sliceEdges } = this.market;
    const tastes = this.tastesOf(state);
    customers.count = 0;
    for (let slice = 0; slice < this.slices; slice++) {
      const offers = Array.from({ length: classes }, (_, cheapest) =>
        Array.from(this.choose(tastes, slice, cheapest)),
      );
      const meanGap = (sliceEdges[slice] - sliceEdges[slice + 1]) / state[slice];
      let time = sliceEdges[slice];
      while ((time -= meanGap * random.exponential()) > sliceEdges[slice + 1]) {
        const at = addCustomer(customers, time, classes);
        const draw = random.uniform();
        for (const [offer, chances] of offers.entries()) {
          let left = draw;
          customers.choices[at + offer] = chances.findIndex((chance) => (left -= chance) < 0) + 1;
        }
      }
    }
  }

  /** A sigma point may lie below the floor, and a rule is promised positive tastes. */
  private tastesOf(state: Float64Array): Float64Array {
    return state.slice(this.slices).map((taste) => Math.max(FLOOR, taste));
  }

  /** Each cell's bookings for one arrival in its slice. */
  private shares(tastes: Float64Array, { lowest }: Availability): Float64Array {
    const shares = new Float64Array(lowest.length);
    for (let cell = 0; cell < lowest.length; cell++) {
      if (lowest[cell] <= 0) continue;
      const cheapest = cell % this.classes;
      const chances = this.choose(tastes, Math.floor(cell / this.classes), cheapest);
      for (let bought = 0; bought <= cheapest; bought++)
        shares[cell - cheapest + bought] += lowest[cell] * Math.max(LEAST_CHANCE, chances[bought]);
    }
    return shares;
  }
}
