import type { EdgeRecord, Guess } from './edge-record.js';
import type { Prospect } from './outlook.js';
import type { Position } from './position.js';

/** Where next to nothing is expected, one booking must not count as an error without bounds. */
const LEAST_VARIANCE = 0.25;
/** Pickup needs no model, and so errs differently. It has this share until the outcomes ask for another. */
const PICKUP_SHARE = 0.3;

/** What is known of one departure. */
export interface Standing extends Position, Prospect {
  onHand: number;
  weekday: number;
  weekdayFactor: number;
  /** Of its latest slice. */
  surprise: number;
  /** No more than these turn up. */
  most: number;
}

/** Corrects the model's forecast by the signs that it may be off, each as far as it has proved right at that edge. */
export function guessOf(standing: Standing, edges: readonly EdgeRecord[]): Guess {
  const { slice, timeLeft, demandLeft, staying, coming, onHand, weekday, weekdayFactor } = standing;
  const sd = Math.sqrt(standing.variance + LEAST_VARIANCE);
  const [far, near] = [edges[slice], edges[slice + 1]];
  const known = far.passed > 0 && (timeLeft === 1 || near.passed > 0);
  const usual = (field: 'usualOnHand' | 'usualComing'): number =>
    weekdayFactor * (demandLeft * far[field] + (1 - demandLeft) * near[field]);
  const ahead = known ? onHand - usual('usualOnHand') : 0;
  let pickup = onHand + demandLeft * near.usualGain(weekday);
  for (let edge = slice + 2; edge < edges.length; edge++) pickup += edges[edge].usualGain(weekday);
  const towardsPickup = Number.isNaN(pickup) ? 0 : pickup - staying - coming;

  // Each is in bookings.
  const signs = [
    // A full departure closes early, but however far ahead it is, it cannot lose more than the bookings to come.
    (coming * ahead) / (coming + Math.abs(ahead) + 1),
    // Its latest slice sold well, or that of the departures just before it.
    coming * standing.surprise,
    coming * far.usualSurprise,
    // The late slices were last seen on departures of an earlier season.
    coming * far.growth(),
    // An estimator that is right for tomorrow may be too hasty for next month.
    known ? usual('usualComing') - coming : 0,
    sd * far.weekdayLead(weekday),
    towardsPickup,
  ];
  const plain = staying + coming + PICKUP_SHARE * towardsPickup;
  const corrected = plain + timeLeft * far.correction.of(signs) + (1 - timeLeft) * near.correction.of(signs);
  const mean = Math.max(staying, Math.min(corrected, standing.most));
  return { onHand: onHand / weekdayFactor, coming: coming / weekdayFactor, plain, signs, mean, sd };
}
