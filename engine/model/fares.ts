/*
 * A market states the fares in force. A history may show others: those that its bookings met.
 */

import type { Market } from './market-fields.js';

/** A departure's weight in what is "recent" falls by this factor with each later one: a memory of about 30. */
export const FADING = 1 - 1 / 30;
/** Fares that change more often than this are averages of what was paid, and no price list. */
const LIST_CHANGES = { share: 0.2, count: 2.5 };
/** A recorded fare that is further from the market's than this factor is in another unit. */
const MOST_RATIO = 4;

/** One class's fares at one departure: in its first and its last slice, and their mean over the slices. */
export interface FaresMet {
  first: number;
  last: number;
  mean: number;
}

const [LATEST, WEIGHT, TOTAL, CHANGES, LEAST, MOST] = [0, 1, 2, 3, 4, 5];

export const isSameFare = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-6 * Math.max(a, b);

/** Follows one class's fare from departure to departure. All its memory is in `values`. */
export class FareTrack {
  static readonly SIZE = 6;

  constructor(private readonly values: Float64Array = new Float64Array(FareTrack.SIZE)) {}

  /** Returns the share by which the fare has changed. */
  add({ first, last, mean }: FaresMet): number {
    const { values } = this;
    const isFirst = values[WEIGHT] === 0;
    // A fare that changed while the departure was on sale shows in its last slice alone.
    const fare = isSameFare(first, values[LATEST]) || isSameFare(last, values[LATEST]) ? last : mean;
    values[CHANGES] = FADING * values[CHANGES] + (isFirst || isSameFare(fare, values[LATEST]) ? 0 : 1);
    values[WEIGHT] = FADING * values[WEIGHT] + 1;
    values[TOTAL] = FADING * values[TOTAL] + fare;
    values[LEAST] = isFirst ? fare : Math.min(values[LEAST], fare);
    values[MOST] = Math.max(values[MOST], fare);
    const change = isFirst ? 0 : fare / values[LATEST] - 1;
    values[LATEST] = fare;
    return change;
  }

  get isListPrice(): boolean {
    return this.values[CHANGES] <= Math.max(LIST_CHANGES.count, LIST_CHANGES.share * this.values[WEIGHT]);
  }

  /** The latest list price, or the recent mean of fares that keep changing. Undefined before any fare. */
  get inForce(): number | undefined {
    const { values } = this;
    if (values[WEIGHT] === 0) return undefined;
    return Number((this.isListPrice ? values[LATEST] : values[TOTAL] / values[WEIGHT]).toPrecision(9));
  }

  /** The least and the most that was charged. */
  get range(): [number, number] {
    return [this.values[LEAST], this.values[MOST]];
  }
}

/** The fare that a cell's bookings met: the recorded one, or the market's where that is missing or out of all scale. */
export function fareMet({ classes }: Pick<Market, 'classes'>, recorded: Float64Array, cell: number): number {
  const { fare } = classes[cell % classes.length];
  const met = recorded[cell];
  return met * MOST_RATIO >= fare && met <= MOST_RATIO * fare && !isSameFare(met, fare) ? met : fare;
}

/**
 * Goes with shares `lowest` that were scaled for the fares that a departure met. With it a model is exact at other
 * elasticities than those of the scaling too, so that a change of fares teaches them.
 */
export interface FareShift {
  /** [slice][class]: the fare met less the market's, in reference fares. */
  readonly markups: Float64Array;
  /** [slice]: the elasticity that `lowest` was scaled by. */
  readonly elasticities: Float64Array;
}
