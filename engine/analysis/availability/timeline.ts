import type { DepartureSales, Sale } from './sales.js';

/** The moments at which the lowest open class can change. A sale can only close classes. */
export const STEP = { sale: 0, close: 1, open: 2 } as const;
export const STEP_KINDS = 3;

/** The bookings on hand are told apart in steps of this share of the seats, up to 150%. */
export const LOAD_STEP = 0.025;
export const LOAD_BINS = 61;
/** A period of sale is this share of the days left, and at least one day. */
const PERIOD_SHARE = 1 / 15;

/** A few days of sale within one slice: those from `opening` − 1 down to `closing` days before departure. */
export interface Period {
  slice: number;
  opening: number;
  closing: number;
}

export function periodsOf(sliceEdges: readonly number[]): Period[] {
  const periods: Period[] = [];
  for (let slice = sliceEdges.length - 2, closing = 0; slice >= 0; slice--) {
    while (closing < sliceEdges[slice]) {
      const opening = Math.min(sliceEdges[slice], closing + Math.max(1, Math.floor(PERIOD_SHARE * closing)));
      periods.push({ slice, opening, closing });
      closing = opening;
    }
  }
  return periods.reverse();
}

/** The selling of one departure so far, step by step. Each array is by step. */
export interface Timeline {
  kind: Uint8Array;
  period: Uint16Array;
  /** The bookings on hand after the step, in steps of `LOAD_STEP`. */
  load: Uint8Array;
  /** Of a sale. */
  product: Uint8Array;
  /** The days until the next step. */
  days: Float32Array;
}

/** Where the seats are not given: the most bookings that any departure held on its last day. Infinity where none held any. */
export function fullestOf(departures: readonly DepartureSales[]): number {
  const held = ({ sales }: DepartureSales): number =>
    sales.reduce((total, { seats, cancelledLead }) => total + (cancelledLead ? 0 : seats), 0);
  return departures.reduce((most, departure) => Math.max(most, held(departure)), 0) || Infinity;
}

/**
 * A list gives no times of day, so a day's sales are spread evenly over it, and a period's cancellations come first.
 * @param daysLeft At the end of the last day that the list shows; 0 for a departure that has flown.
 */
export function timelineOf(
  { sales, unobserved }: DepartureSales,
  seats: number,
  daysLeft: number,
  periods: readonly Period[],
  productOf: (sale: Sale) => number,
): Timeline {
  const released = new Float64Array(periods[0].opening);
  for (const sale of sales) {
    if (sale.seats < 0) released[sale.lead] -= sale.seats;
    else if (sale.cancelledLead !== undefined) released[Math.max(0, sale.cancelledLead)] += sale.seats;
  }
  const made = sales.filter((sale) => sale.seats > 0 && sale.lead >= daysLeft && sale.lead < released.length);
  const begun = periods.filter(({ opening }) => opening > daysLeft);
  const length = 2 * begun.length + made.length;
  const timeline = {
    kind: new Uint8Array(length),
    period: new Uint16Array(length),
    load: new Uint8Array(length),
    product: new Uint8Array(length),
    days: new Float32Array(length),
  };
  let [step, next, onHand] = [0, 0, 0];
  for (const [period, { slice, opening, closing }] of begun.entries()) {
    const firstStep = step;
    const end = Math.max(closing, daysLeft);
    let now = opening;
    const add = (kind: number, time: number): void => {
      if (time < now) timeline.days[step - 1] = now - time;
      now = time;
      timeline.kind[step] = kind;
      timeline.period[step] = period;
      timeline.load[step++] = Math.min(LOAD_BINS - 1, Math.max(0, onHand / seats / LOAD_STEP + 1e-9));
    };
    for (let lead = end; lead < opening; lead++) onHand -= released[lead];
    add(STEP.close, opening);
    add(STEP.open, opening);
    while (made[next]?.lead >= end) {
      const { lead } = made[next];
      let count = 1;
      while (made[next + count]?.lead === lead) count++;
      for (let rank = 1; rank <= count; rank++, next++) {
        onHand += made[next].seats;
        timeline.product[step] = productOf(made[next]);
        add(STEP.sale, lead + 1 - rank / (count + 1));
      }
    }
    timeline.days[step - 1] = now - end;
    // The silence of days that the list does not hold shows nothing.
    if (unobserved?.[slice]) timeline.days.fill(0, firstStep, step);
  }
  return timeline;
}
