import type { Departure } from '../../files/history/history.js';
import { toRows } from '../../model/block.js';
import { dayFactor } from '../../model/departure-effects.js';
import { FADING, FareTrack, isSameFare } from '../../model/fares.js';
import type { Market, Recorded } from '../../model/market-fields.js';
import { specialDays } from '../../model/special-dates.js';
import { sum } from '../../support/sum.js';

const [DEPARTURES, WEIGHT, BOOKINGS, HEAD] = [0, 1, 2, 3];
/** When a list price changes by this share, all earlier departures together count for so many. */
const LARGE_CHANGE = 0.05;
const KEPT_AFTER_CHANGE = 3;

/** What the recent departures of a history offered, sold and charged. `optimize` holds its plan against this. */
export class SalesRecord {
  /** All its memory, for a saved state. */
  readonly values: Float64Array;
  private readonly open: Float64Array;
  private readonly tracks: FareTrack[];
  private readonly special: Set<number>;

  constructor(
    private readonly market: Market,
    saved?: ArrayLike<number>,
  ) {
    const end = HEAD + (market.sliceEdges.length - 1) * market.classes.length;
    const { SIZE } = FareTrack;
    this.values = new Float64Array(end + SIZE * market.classes.length);
    if (saved) this.values.set(saved);
    this.open = this.values.subarray(HEAD, end);
    this.tracks = market.classes.map(
      (_, index) => new FareTrack(this.values.subarray(end + SIZE * index, end + SIZE * (index + 1))),
    );
    this.special = specialDays(market);
  }

  /** Takes the departures that have flown, earliest first. */
  add({ day, open, bookings, fares }: Departure): void {
    if (this.special.has(day)) return;
    const { values } = this;
    if (fares && this.addFares(fares) && values[WEIGHT] > KEPT_AFTER_CHANGE) {
      const kept = KEPT_AFTER_CHANGE / values[WEIGHT];
      for (let at = WEIGHT; at < HEAD + open.length; at++) values[at] *= kept;
      values[DEPARTURES] = KEPT_AFTER_CHANGE;
    }
    // A busy day's offers met more customers, and count for that much more.
    const weight = dayFactor(this.market, day);
    values[DEPARTURES]++;
    values[WEIGHT] = FADING * values[WEIGHT] + weight;
    values[BOOKINGS] = FADING * values[BOOKINGS] + sum(bookings);
    for (let cell = 0; cell < open.length; cell++)
      this.open[cell] = FADING * this.open[cell] + weight * open[cell];
  }

  /** Returns whether a list price has moved so far that the earlier offers no longer compare. */
  private addFares(fares: Float64Array): boolean {
    let moved = false;
    for (const [index, track] of this.tracks.entries()) {
      let [first, last, total, count] = [0, 0, 0, 0];
      for (let cell = index; cell < fares.length; cell += this.tracks.length) {
        if (!(fares[cell] > 0)) continue;
        total += last = fares[cell];
        if (count++ === 0) first = last;
      }
      if (count === 0) continue;
      const change = track.add({ first, last, mean: total / count });
      moved ||= track.isListPrice && Math.abs(change) > LARGE_CHANGE;
    }
    return moved;
  }

  /** Undefined before any departure. */
  get recorded(): Recorded | undefined {
    const { values, market } = this;
    if (values[DEPARTURES] === 0) return undefined;
    const mean = (total: number): number => Math.round((1e4 * total) / values[WEIGHT]) / 1e4;
    return {
      departures: values[DEPARTURES],
      bookings: mean(values[BOOKINGS]),
      open: toRows(this.open.map(mean), market.sliceEdges.length - 1, market.classes.length),
    };
  }

  /** The history's latest fare of each class, where it has one. */
  get latestFares(): (number | undefined)[] {
    return this.tracks.map(({ inForce }) => inForce);
  }

  /**
   * The market's classes at the fares in force. A fare that the history never came near is the user's own choice, such
   * as next season's, and stays. So do all where the new ones would put the classes in another order.
   */
  get classes(): Market['classes'] {
    const { classes } = this.market;
    const moved = classes.map(({ name, fare }, index) => {
      const { inForce = fare, range } = this.tracks[index];
      const wasCharged = (fare > range[0] && fare < range[1]) || range.some((end) => isSameFare(end, fare));
      return { name, fare: wasCharged && !isSameFare(inForce, fare) ? inForce : fare };
    });
    return moved.every(({ fare }, index) => index === 0 || fare < moved[index - 1].fare) ? moved : classes;
  }
}

/** Smaller differences between two fares are not worth a notice. */
const NOTABLE = 0.01;

/** Says where the fares in force are not the market's. `record` is the `values` of a `SalesRecord`. */
export function fareNotices(market: Market, record: Float64Array): string[] {
  const { classes, latestFares } = new SalesRecord(market, record);
  const changed: string[] = [];
  const kept: string[] = [];
  for (const [index, { name, fare }] of market.classes.entries()) {
    const latest = latestFares[index] ?? fare;
    if (Math.abs(latest - fare) <= NOTABLE * fare) continue;
    (classes[index].fare === fare ? kept : changed).push(
      `"${name}" ${Number(latest.toPrecision(5))}, not ${fare}`,
    );
  }
  return [
    changed.length > 0 && `Fares have changed, and plans use those in force: ${changed.join('; ')}.`,
    kept.length > 0 &&
      `The history's latest fares are not the market's: ${kept.join('; ')}. Plans use the market's; fit again, or edit it, to change that.`,
  ].filter((notice) => notice !== false);
}
