import { cellFactor, dayFactor } from '../../model/departure-effects.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import type { Market } from '../../model/market-fields.js';
import type { Availability } from '../../model/observation.js';
import type { Position } from './position.js';
import type { Survival } from './survival.js';

/** [slice]: the bookings to expect of a departure. */
export interface SliceTotals {
  booked: number[];
  /** Those of them that turn up. */
  kept: number[];
}

/** What one day's estimate of demand expects of any departure under any offers. It does not change once it is made. */
export class Expectation {
  /** [cell]: the bookings of an average date for each unit of `open` and of `lowest`. */
  readonly rates: Availability;

  /** @param market Gives the factors of a date. */
  constructor(
    private readonly market: Market,
    private readonly model: DemandModel,
    state: Float64Array,
    readonly survival: Survival,
  ) {
    const zeros = (): Float64Array => new Float64Array(model.slices * model.classes);
    const [never, always] = [zeros(), zeros().fill(1)];
    this.rates = { open: zeros(), lowest: zeros() };
    model.expect(state, { open: always, lowest: never }, this.rates.open);
    model.expect(state, { open: never, lowest: always }, this.rates.lowest);
  }

  /** [cell]: the bookings of a departure on `day`, with `offers` at the market's fares. */
  cells(day: number, { open, lowest }: Availability): Float64Array {
    const { market, rates } = this;
    const factor = dayFactor(market, day);
    const cells = new Float64Array(open.length);
    for (let cell = 0; cell < cells.length; cell++) {
      const own = market.weekdayShape ? cellFactor(market, day, cell) : factor;
      cells[cell] = own * open[cell] * rates.open[cell] + factor * lowest[cell] * rates.lowest[cell];
    }
    return cells;
  }

  totals(cells: Float64Array): SliceTotals {
    const { slices, classes } = this.model;
    const totals: SliceTotals = { booked: [], kept: [] };
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      let [booked, kept] = [0, 0];
      for (let at = 0; at < classes; at++, cell++) {
        booked += cells[cell];
        kept += cells[cell] * this.survival.ofNew[cell];
      }
      totals.booked.push(booked);
      totals.kept.push(kept);
    }
    return totals;
  }

  /** [slice]: of the bookings `cells`, those that are still to be made at `position` and will turn up. */
  coming(cells: Float64Array, kept: readonly number[], { slice, timeLeft, demandLeft }: Position): number[] {
    const { classes } = this.model;
    const coming = kept.slice().fill(0, 0, slice + 1);
    for (let cell = slice * classes; cell < (slice + 1) * classes; cell++)
      coming[slice] += demandLeft * cells[cell] * this.survival.ofNewInRest(cell, timeLeft);
    return coming;
  }
}
