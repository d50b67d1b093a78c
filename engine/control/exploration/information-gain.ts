import type { Offers } from '../../../kernels/flights.js';
import { exp } from '../../../kernels/portable-math.js';
import { createLinearization, createOffers, type Linearization } from '../../model/demand/demand-model.js';
import { type Availability, createObservation, deriveLowest } from '../../model/observation.js';
import type { Policy, PolicyContext, PolicyDefinition } from './policy.js';

/*
 * Each slice faces two decisions: its best offer against the next dearer one, and against the next cheaper one. Their
 * revenues differ by Δ, with gradient d and so with variance σ² = dᵀPd, and the loss expected from choosing wrongly
 * grows with σ² at the rate φ(Δ/σ) / 2σ. A cell with gradient j and rate h takes (dᵀPj)² / (h + jᵀPj) off that variance.
 * An offer's bonus is that gain over all its cells and all decisions, for `exploration` departures.
 */

class InformationPolicy implements Policy {
  readonly bonus: Float64Array;
  private readonly offers: Offers;
  private readonly availability: Availability;
  private readonly linearization: Linearization;
  /** Per slice, the cheapest class of its best offer. */
  private readonly best: Int32Array;
  /** [slice][parameter]: the gradient of the best offer's revenue, and d. */
  private readonly bestSlopes: Float64Array;
  private readonly slopes: Float64Array;
  private readonly product: Float64Array;
  /** [parameter][decision]: P·d, scaled by the root of the decision's rate of loss. */
  private readonly stakes: Float64Array;
  private readonly gains: Float64Array;

  constructor(private readonly context: PolicyContext) {
    const { model } = context.demand;
    const { slices, classes, size } = model;
    this.bonus = new Float64Array(slices * classes);
    this.offers = createOffers(model);
    this.availability = createObservation(slices * classes);
    this.linearization = createLinearization(model);
    this.best = new Int32Array(slices);
    this.bestSlopes = new Float64Array(slices * size);
    this.slopes = new Float64Array(slices * size);
    this.product = new Float64Array(size);
    this.stakes = new Float64Array(size * 2 * slices);
    this.gains = new Float64Array(2 * slices);
  }

  decide(): Float64Array {
    const { demand, posterior } = this.context;
    const { slices, classes } = demand.model;
    const { best, offers } = this;
    demand.model.offers(posterior.mean, offers);
    best.fill(0);
    for (let slice = 0; slice < slices; slice++) {
      for (let offer = 1, first = slice * classes; offer < classes; offer++)
        if (offers.revenue[first + offer] > offers.revenue[first + best[slice]]) best[slice] = offer;
    }
    this.differentiate(0, this.bestSlopes);
    for (let side = 0; side < 2; side++) {
      this.differentiate(2 * side - 1, this.slopes);
      for (let slice = 0; slice < slices; slice++) this.weighDecision(slice, side);
    }
    this.bonus.fill(0);
    for (let offer = 0; offer < classes; offer++) this.addBonus(offer);
    return posterior.mean;
  }

  /** Where a slice has no such neighbour, this is its best offer itself, and the decision weighs nothing. */
  private neighbour(slice: number, distance: number): number {
    return Math.max(0, Math.min(this.context.demand.model.classes - 1, this.best[slice] + distance));
  }

  private open(slice: number, cheapest: number): void {
    const { classes } = this.context.demand.model;
    for (let fareClass = 0; fareClass < classes; fareClass++)
      this.availability.open[slice * classes + fareClass] = fareClass <= cheapest ? 1 : 0;
  }

  private linearize(): Linearization {
    const { model } = this.context.demand;
    deriveLowest(this.availability, model.classes);
    model.linearize(this.context.posterior.mean, this.availability, this.linearization);
    return this.linearization;
  }

  /** Writes the gradient of each slice's revenue, `distance` classes below its best offer. */
  private differentiate(distance: number, out: Float64Array): void {
    const { market, model } = this.context.demand;
    for (let slice = 0; slice < model.slices; slice++) this.open(slice, this.neighbour(slice, distance));
    const { rows, cells } = this.linearize();
    out.fill(0);
    for (let row = 0; row < rows.count; row++) {
      const first = Math.floor(cells[row] / model.classes) * model.size;
      const { fare } = market.classes[cells[row] % model.classes];
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
        out[first + rows.columns[entry]] += fare * rows.values[entry];
    }
  }

  private weighDecision(slice: number, side: number): void {
    const { slices, classes, size } = this.context.demand.model;
    const { slopes, product, stakes } = this;
    const { revenue } = this.offers;
    let variance = 0;
    const difference = slopes.subarray(slice * size, (slice + 1) * size);
    for (let row = 0; row < size; row++) difference[row] -= this.bestSlopes[slice * size + row];
    this.context.posterior.multiply(difference, product.fill(0));
    for (let row = 0; row < size; row++) variance += difference[row] * product[row];
    const first = slice * classes;
    const gap = revenue[first + this.best[slice]] - revenue[first + this.neighbour(slice, 2 * side - 1)];
    const rate = variance > 0 ? exp((-gap * gap) / (2 * variance)) / Math.sqrt(8 * Math.PI * variance) : 0;
    for (let row = 0; row < size; row++)
      stakes[2 * (row * slices + slice) + side] = Math.sqrt(rate) * product[row];
  }

  private addBonus(offer: number): void {
    const { slices, classes } = this.context.demand.model;
    const { stakes, gains } = this;
    for (let slice = 0; slice < slices; slice++) this.open(slice, offer);
    const { rows, cells, expected } = this.linearize();
    const { starts, columns, values } = rows;
    for (let row = 0; row < rows.count; row++) {
      const noise = this.context.posterior.varianceOf(rows, row, expected[row]);
      let gain = 0;
      gains.fill(0);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        for (let decision = 0, at = columns[entry] * gains.length; decision < gains.length; decision++)
          gains[decision] += values[entry] * stakes[at++];
      }
      for (let decision = 0; decision < gains.length; decision++) gain += gains[decision] * gains[decision];
      if (noise > 0)
        this.bonus[cells[row] - (cells[row] % classes) + offer] += (this.context.exploration * gain) / noise;
    }
  }
}

/** Trades today's revenue against what an offer teaches. `exploration` is the number of later departures that profit from what is learnt. */
export const information: PolicyDefinition = {
  exploration: 30,
  hasBonus: true,
  secondsPerDeparture: ({ slices, classes }) => 1e-8 * (slices * classes) ** 2,
  create: (context) => new InformationPolicy(context),
};
