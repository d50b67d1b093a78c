import type { Flight } from '../../kernels/flights.js';
import type { Observation } from '../../kernels/observation.js';
import { deriveLowest } from '../model/observation.js';

export const AVAILABILITY_KINDS = ['interpolated', 'exact'] as const;
export type AvailabilityKind = (typeof AVAILABILITY_KINDS)[number];

/** The share of a straight line from `start` to `end` that lies below `fare`. */
function shareBelow(fare: number, start: number, end: number): number {
  const low = Math.min(start, end);
  const high = Math.max(start, end);
  if (fare <= Math.max(0, low)) return 0;
  return fare >= high ? 1 : (fare - low) / (high - low);
}

/** What an estimator is told of a flight. `interpolated` is the paper's footnote 7. */
export function observeFlight({ plan, sales }: Flight, kind: AvailabilityKind, out: Observation): void {
  const classes = sales.open.length / sales.openingBidPrice.length;
  out.bookings.set(sales.bookings);
  if (kind === 'exact') out.open.set(sales.open);
  else {
    for (let cell = 0; cell < out.open.length; cell++) {
      const slice = Math.floor(cell / classes);
      out.open[cell] = shareBelow(
        plan.marginalFares[cell],
        sales.openingBidPrice[slice],
        sales.closingBidPrice[slice],
      );
    }
  }
  deriveLowest(out, classes);
}
