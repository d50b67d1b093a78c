import type { HybridShape } from '../../../kernels/hybrid-shape.js';
import type { Observation } from '../../../kernels/observation.js';
import { log } from '../../../kernels/portable-math.js';
import { sellUp } from '../../model/demand/hybrid.js';
import { sliceElasticity } from '../../model/elasticity.js';
import { Arrow } from './arrow.js';

/** The Poisson log-likelihood of some departures under one state, in the form that Newton's method needs. */
export interface Likelihood {
  /** Of the last `evaluate`. */
  readonly gradient: Float64Array;
  observe(departures: readonly Observation[]): void;
  /** The value, up to a constant. Also works out the derivatives. */
  evaluate(state: Float64Array): number;
  /** The step that solves (curvature + diag(1 / variances)) · step = gradient. */
  solve(variances: Float64Array, step: Float64Array): void;
}

/** For the hybrid model. Terms that differ only by a factor are pooled once, before Newton's method starts. */
export class HybridLikelihood implements Likelihood {
  readonly arrow: Arrow;
  readonly gradient: Float64Array;
  /** Per cell, summed over the departures. */
  private readonly open: Float64Array;
  private readonly lowest: Float64Array;
  /** Per cell, a list of (bookings, lowest / open): one entry for each kind of departure with bookings. */
  private readonly terms: Float64Array;
  private readonly termCounts: Int32Array;

  constructor(
    private readonly shape: HybridShape,
    private readonly maxDepartures: number,
  ) {
    const cells = shape.slices * shape.classes;
    this.arrow = new Arrow(shape);
    this.gradient = this.arrow.gradient;
    this.open = new Float64Array(cells);
    this.lowest = new Float64Array(cells);
    this.terms = new Float64Array(2 * cells * (maxDepartures + 2));
    this.termCounts = new Int32Array(cells);
  }

  observe(departures: readonly Observation[]): void {
    const { terms, termCounts } = this;
    const stride = 2 * (this.maxDepartures + 2);
    this.open.fill(0);
    this.lowest.fill(0);
    // The first two entries pool the departures in which the class was never, and always, the lowest.
    termCounts.fill(2);
    for (let at = 0; at < terms.length; at += stride) {
      terms[at] = terms[at + 2] = 0;
      terms[at + 3] = 1;
    }
    for (const departure of departures) {
      const { bookings, open, lowest, beforeBooking = departure } = departure;
      for (let cell = 0; cell < open.length; cell++) {
        if (open[cell] <= 0) continue;
        this.open[cell] += open[cell];
        this.lowest[cell] += lowest[cell];
        if (bookings[cell] <= 0) continue;
        const ratio = beforeBooking.lowest[cell] / beforeBooking.open[cell];
        if (ratio === 0 || ratio === 1) terms[cell * stride + 2 * ratio] += bookings[cell];
        else {
          const at = cell * stride + 2 * termCounts[cell]++;
          terms[at] = bookings[cell];
          terms[at + 1] = ratio;
        }
      }
    }
  }

  evaluate(state: Float64Array): number {
    const { slices, classes, markups, anchorWeights } = this.shape;
    const { gradient, diagonal, withVolume, withElasticity, elasticityCurvature } = this.arrow;
    const { terms } = this;
    const stride = 2 * (this.maxDepartures + 2);
    const cells = slices * classes;
    let value = 0;
    gradient.fill(0, cells);
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      const at = cells + slice;
      const volume = state[at];
      const elasticity = sliceElasticity(anchorWeights, state, slice);
      let slope = 0;
      diagonal[at] = withElasticity[at] = elasticityCurvature[slice] = 0;
      for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
        const markup = markups[fareClass];
        const share = this.lowest[cell] > 0 ? sellUp(elasticity, markup) : 0;
        const sensitive = share * volume;
        // Derivatives by the cell's own demand and by its price-sensitive demand.
        let byOwn = -this.open[cell];
        let bySensitive = -this.lowest[cell];
        let ownOwn = 0;
        let ownSensitive = 0;
        let sensitiveSensitive = 0;
        value += byOwn * state[cell] + bySensitive * sensitive;
        for (let term = cell * stride, left = this.termCounts[cell]; left > 0; left--, term += 2) {
          if (terms[term] === 0) continue;
          const ratio = terms[term + 1];
          const rate = state[cell] + ratio * sensitive;
          const first = terms[term] / rate;
          const second = first / rate;
          value += terms[term] * log(rate);
          byOwn += first;
          bySensitive += first * ratio;
          ownOwn += second;
          ownSensitive += second * ratio;
          sensitiveSensitive += second * ratio * ratio;
        }
        const byElasticity = -markup * sensitive;
        const bend = sensitiveSensitive * byElasticity + bySensitive * markup;
        gradient[cell] = byOwn;
        diagonal[cell] = ownOwn;
        withVolume[cell] = ownSensitive * share;
        withElasticity[cell] = ownSensitive * byElasticity;
        gradient[at] += bySensitive * share;
        slope += bySensitive * byElasticity;
        diagonal[at] += sensitiveSensitive * share * share;
        withElasticity[at] += bend * share;
        elasticityCurvature[slice] += bend * byElasticity;
      }
      for (let anchor = 0; anchor < 3; anchor++)
        gradient[cells + slices + anchor] += slope * anchorWeights[3 * slice + anchor];
    }
    return value;
  }

  solve(variances: Float64Array, step: Float64Array): void {
    this.arrow.solve(variances, step);
  }
}
