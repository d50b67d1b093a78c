import type { Customers, Offers } from '../../../kernels/flights.js';
import { FLOOR } from '../../../kernels/floor.js';
import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import { exp } from '../../../kernels/portable-math.js';
import type { Random } from '../../../kernels/random.js';
import { toVector } from '../block.js';
import { addCustomer } from '../customers.js';
import { clampToFloor, createDrift } from '../drift.js';
import { anchorWeights, rebasedElasticity, rebasedVolume, sliceElasticity } from '../elasticity.js';
import type { FareShift } from '../fares.js';
import type { Market } from '../market-fields.js';
import type { Availability } from '../observation.js';
import type { DemandModel, Linearization, ModelDefinition, ParameterGroup } from './demand-model.js';

/** Keeps a wild estimate finite. The particle kernels hold their exponents to the same range. */
const LARGEST_EXPONENT = 40;

/** The share of the volume that buys at a fare `markup` above the reference fare (eq. 28). */
export const sellUp = (elasticity: number, markup: number): number =>
  exp(Math.min(LARGEST_EXPONENT, Math.max(-LARGEST_EXPONENT, -elasticity * markup)));

type Shifted = Availability & { fareShift?: FareShift };

/** What is left of the effect of a fare that was not the market's, when the shares were scaled at another elasticity. */
const shiftFactor = (
  shift: FareShift | undefined,
  elasticity: number,
  slice: number,
  cell: number,
): number => (shift ? sellUp(elasticity - shift.elasticities[slice], shift.markups[cell]) : 1);

/** The hybrid demand model of §5.2: independent demand per cell, and price-sensitive demand in the lowest open class. */
export class HybridModel implements DemandModel {
  readonly slices: number;
  readonly classes: number;
  readonly size: number;
  readonly linearSize: number;
  readonly levelSize: number;
  readonly sliceOf: Int32Array;
  readonly groups: readonly ParameterGroup[];
  readonly rowEntries = 5;
  readonly hybrid: HybridShape;
  private readonly fares: Float64Array;

  constructor(private readonly market: Market) {
    const slices = (this.slices = market.sliceEdges.length - 1);
    const classes = (this.classes = market.classes.length);
    this.linearSize = slices * classes;
    this.levelSize = this.linearSize + slices;
    this.size = this.levelSize + 3;
    this.sliceOf = Int32Array.from({ length: this.size }, (_, index) => {
      if (index < this.linearSize) return Math.floor(index / classes);
      return index < this.levelSize ? index - this.linearSize : -1;
    });
    this.groups = [
      { name: 'independent', start: 0, end: this.linearSize },
      { name: 'volume', start: this.linearSize, end: this.levelSize },
      { name: 'elasticity', start: this.levelSize, end: this.size },
    ];
    this.fares = Float64Array.from(market.classes, ({ fare }) => fare);
    const markups = this.fares.map((fare) => fare / market.referenceFare - 1);
    this.hybrid = { slices, classes, markups, anchorWeights: anchorWeights(market.sliceEdges) };
  }

  expect(state: Float64Array, { open, lowest, fareShift }: Shifted, expected: Float64Array): void {
    const { slices, classes, markups, anchorWeights: weights } = this.hybrid;
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      const elasticity = sliceElasticity(weights, state, slice);
      const volume = state[this.linearSize + slice];
      for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
        const sensitive =
          lowest[cell] > 0
            ? lowest[cell] *
              volume *
              sellUp(elasticity, markups[fareClass]) *
              shiftFactor(fareShift, elasticity, slice, cell)
            : 0;
        expected[cell] = open[cell] * state[cell] + sensitive;
      }
    }
  }

  linearize(
    state: Float64Array,
    { open, lowest, fareShift }: Shifted,
    { rows, cells, expected }: Linearization,
  ): void {
    const { slices, classes, markups, anchorWeights: weights } = this.hybrid;
    rows.clear();
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      const elasticity = sliceElasticity(weights, state, slice);
      for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
        if (open[cell] <= 0) continue;
        let sensitive = 0;
        rows.add(cell, open[cell]);
        if (lowest[cell] > 0) {
          const share =
            lowest[cell] *
            sellUp(elasticity, markups[fareClass]) *
            shiftFactor(fareShift, elasticity, slice, cell);
          const markup = markups[fareClass] + (fareShift ? fareShift.markups[cell] : 0);
          sensitive = share * state[this.linearSize + slice];
          rows.add(this.linearSize + slice, share);
          for (let anchor = 0; anchor < 3; anchor++) {
            rows.add(this.levelSize + anchor, -markup * sensitive * weights[3 * slice + anchor]);
          }
        }
        cells[rows.count] = cell;
        expected[rows.count] = open[cell] * state[cell] + sensitive;
        rows.endRow();
      }
    }
  }

  offers(state: Float64Array, { demand, revenue }: Offers): void {
    for (let slice = 0, cell = 0; slice < this.slices; slice++) {
      const elasticity = this.customerElasticity(state, slice);
      let independentDemand = 0;
      let independentRevenue = 0;
      for (let fareClass = 0; fareClass < this.classes; fareClass++, cell++) {
        const sensitive = state[this.linearSize + slice] * sellUp(elasticity, this.hybrid.markups[fareClass]);
        independentDemand += state[cell];
        independentRevenue += state[cell] * this.fares[fareClass];
        demand[cell] = independentDemand + sensitive;
        revenue[cell] = independentRevenue + sensitive * this.fares[fareClass];
      }
    }
  }

  drawCustomers(state: Float64Array, random: Random, customers: Customers): void {
    const { classes, fares } = this;
    const { sliceEdges, referenceFare } = this.market;
    const lowestFare = fares[classes - 1];
    customers.count = 0;
    for (let slice = 0; slice < this.slices; slice++) {
      const atReference = this.customerElasticity(state, slice);
      const volume = rebasedVolume(state[this.linearSize + slice], atReference, lowestFare / referenceFare);
      const elasticity = rebasedElasticity(atReference, lowestFare / referenceFare);
      let arrivals = volume;
      for (let fareClass = 0; fareClass < classes; fareClass++)
        arrivals += state[slice * classes + fareClass];
      const meanGap = (sliceEdges[slice] - sliceEdges[slice + 1]) / arrivals;

      let time = sliceEdges[slice];
      while ((time -= meanGap * random.exponential()) > sliceEdges[slice + 1]) {
        const at = addCustomer(customers, time, classes);
        const { choices } = customers;
        let pick = arrivals * random.uniform() - volume;
        if (pick < 0) {
          const willingness = lowestFare * (1 + random.exponential() / elasticity);
          for (let last = 0; last < classes; last++)
            choices[at + last] = fares[last] <= willingness ? last + 1 : 0;
        } else {
          let own = 0;
          while (own < classes - 1 && (pick -= state[slice * classes + own]) >= 0) own++;
          for (let last = 0; last < classes; last++) choices[at + last] = last >= own ? own + 1 : 0;
        }
      }
    }
  }

  /** The polynomial can dip below zero between positive anchors, but no customer prefers a higher fare. */
  private customerElasticity(state: Float64Array, slice: number): number {
    return Math.max(FLOOR, sliceElasticity(this.hybrid.anchorWeights, state, slice));
  }
}

/** A market's blocks are this model's parameters. */
export const hybrid: ModelDefinition = {
  create: (market) => new HybridModel(market),
  read: (market) => ({
    state: clampToFloor(toVector(market.demand)),
    drift: createDrift(market),
    priorSd: market.priorSd ? toVector(market.priorSd) : null,
  }),
};
