import type { Observation } from '../../../kernels/observation.js';
import { toRows } from '../../model/block.js';
import { createObservation } from '../../model/observation.js';
import { square } from './squares.js';

/** Departures are pooled by how much of a cell's time on sale it was the cheapest: never, always, or a step between. */
const POOLS = 6;
/** The least sum of squares of the share for which a cell was the cheapest. One departure unlike all others gives about 1. */
const LEAST_CONTRAST = 0.5;

/** What the departures of a history add up to, cell by cell. */
export interface Exposure {
  total: Observation;
  /** The first pool holds the departures in which a cheaper class was open throughout. */
  pools: Observation[];
  /** Whether the cell was seen both as the cheapest and not, which alone sets price-sensitive demand apart. */
  contrasted: boolean[];
}

export function exposureOf(departures: readonly Observation[]): Exposure {
  const cells = departures[0].open.length;
  const total = createObservation(cells);
  const pools = Array.from({ length: POOLS }, () => createObservation(cells));
  const squares = new Float64Array(cells);
  for (const { bookings, open, lowest } of departures) {
    for (let cell = 0; cell < cells; cell++) {
      if (open[cell] <= 0) continue;
      const mix = lowest[cell] / open[cell];
      squares[cell] += mix * lowest[cell];
      for (const into of [total, pools[mix >= 1 ? POOLS - 1 : Math.ceil(mix * (POOLS - 2))]]) {
        into.bookings[cell] += bookings[cell];
        into.open[cell] += open[cell];
        into.lowest[cell] += lowest[cell];
      }
    }
  }
  const contrasted = Array.from(
    squares,
    (ofMix, cell) => ofMix - square(total.lowest[cell]) / total.open[cell] >= LEAST_CONTRAST,
  );
  return { total, pools, contrasted };
}

/** [slice][class]: the time for which the class was open, over that for which any was. */
export const openShares = ({ total: { open } }: Exposure, classes: number): number[][] =>
  toRows(open, open.length / classes, classes).map((row) =>
    row.map((time) => time && time / Math.max(...row)),
  );
