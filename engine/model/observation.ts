import type { Observation } from '../../kernels/observation.js';

/** What was on sale at one departure. */
export type Availability = Pick<Observation, 'open' | 'lowest'>;

export const createObservation = (cells: number): Observation => ({
  bookings: new Float64Array(cells),
  open: new Float64Array(cells),
  lowest: new Float64Array(cells),
});

/** Works out from `open` the share for which each class was the cheapest on sale. */
export function deriveLowest({ open, lowest }: Availability, classes: number): void {
  for (let first = 0; first < open.length; first += classes) {
    for (let cell = first + classes - 1, cheaperOpen = 0; cell >= first; cell--) {
      lowest[cell] = Math.max(0, open[cell] - cheaperOpen);
      cheaperOpen = Math.max(cheaperOpen, open[cell]);
    }
  }
}
