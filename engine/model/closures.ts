import type { Offers } from '../../kernels/flights.js';
import { exp } from '../../kernels/portable-math.js';
import { type Availability, deriveLowest } from './observation.js';

export const isPartlyOpen = (share: number): boolean => share > 0 && share < 1;

/**
 * What would have been on sale without one booking, which took `seats` seats from the classes that closed. Each would
 * have stayed open until those were sold, or to the end of the slice. `offers` is the demand of the day.
 */
export function reopen(
  { open, lowest }: Availability,
  { demand }: Offers,
  seats: number,
  classes: number,
  out: Availability,
): void {
  for (let cell = open.length - 1, rate = 0; cell >= 0; cell--) {
    // Classes that closed together would have stayed open together, at the pace of the cheapest of them.
    if (lowest[cell] > 0) rate = demand[cell] / seats;
    const closed = isPartlyOpen(open[cell]) ? 1 - open[cell] : 0;
    // The closed form loses its digits where hardly anybody buys.
    out.open[cell] = open[cell] + (rate * closed > 1e-6 ? (1 - exp(-rate * closed)) / rate : closed);
  }
  deriveLowest(out, classes);
}
