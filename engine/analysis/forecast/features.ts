/*
 * The index of a departure's demand in a slice that is still to come is
 *
 *   level + Σ weight · feature,
 *
 * where each feature says how far one piece of evidence lies from the level of the last year:
 *
 *   estimate      the estimator's latest demand
 *   weekday       the latest departures of the same weekday
 *   season        the same weeks of past years
 *   seasonSoFar   the part of the latest departures' sales that was their season, and so does not carry over
 *   growth        a constant, which takes up any lasting lag of the level
 *   pace          how far the departure's bookings on hand are ahead of the normal ones
 *   neighbours    the same for the departures just before it
 *   momentum      how well it has sold lately
 */
import type { SliceTotals } from './expectation.js';
import type { Position } from './position.js';
import type { Indices } from './sales-index.js';
import type { Feature, ForecastSettings } from './settings.js';

/** All that is known of one departure. Each array is by slice. */
export interface DepartureFacts {
  position: Position;
  indices: Indices[];
  /** The estimator's own index, and the days by which this departure follows the one that it last saw. */
  estimate: readonly number[];
  gaps: number[];
  /** Of the departures just before it, in the slices that it has ended. */
  neighbours: number[];
  /** Its bookings so far, with groups cut down, and what was expected so far under its offers. */
  booked: number[];
  expected: SliceTotals;
  /** Of its bookings on hand, those that will turn up. */
  staying: number;
  /** The estimate's bookings that are still to come, and will turn up. */
  coming: number[];
}

/** One slice's features, in the order of `FEATURES`. */
export type Features = number[];

export const FEATURES: readonly Feature[] = [
  'estimate',
  'weekday',
  'season',
  'seasonSoFar',
  'growth',
  'pace',
  'neighbours',
  'momentum',
];

/** A departure that is more than this share ahead has a group, which says no more than that. */
const MOST_AHEAD = 1;
/** A surplus is divided by the bookings expected lately, plus this share of those expected soon, plus so many. Otherwise a few early bookings would multiply many later ones. */
const MOMENTUM_DAMPING = { share: 1 / 3, bookings: 4 };

/** A rough index, against which a departure's own bookings are judged before the weights are applied. */
export const normalIndex = ({ level, weekday, season }: Indices): number => (level + weekday + season) / 3;

/** [slice]: the features of each slice that has not ended. */
export function featuresOf(
  facts: DepartureFacts,
  sliceEdges: readonly number[],
  { seasonHalfDays, momentumHalfDays }: ForecastSettings,
): Features[] {
  const { position, indices, booked, expected, coming } = facts;
  const { daysLeft, slice: running } = position;
  const normal = indices.map(normalIndex);
  const nearness = (from: number, to: number): number =>
    1 / (1 + Math.abs((from + to) / 2 - daysLeft) / momentumHalfDays);
  const aheadNearness = (slice: number): number =>
    nearness(Math.min(daysLeft, sliceEdges[slice]), sliceEdges[slice + 1]);

  let [usualSoFar, neighboursAhead, surplus, latelyExpected] = [0, 0, 0, 0];
  for (let slice = 0; slice <= running; slice++) {
    const weight = nearness(sliceEdges[slice], Math.max(daysLeft, sliceEdges[slice + 1]));
    usualSoFar += expected.kept[slice] * normal[slice];
    surplus += weight * (booked[slice] - expected.booked[slice] * normal[slice]);
    latelyExpected += weight * expected.booked[slice] * normal[slice];
    if (slice < running) neighboursAhead += expected.kept[slice] * (facts.neighbours[slice] - normal[slice]);
  }
  let [usualTotal, soonExpected] = [usualSoFar + 1, 0];
  for (let slice = running; slice < normal.length; slice++) {
    usualTotal += coming[slice] * normal[slice];
    soonExpected += aheadNearness(slice) * coming[slice] * normal[slice];
  }
  const pace = Math.min(MOST_AHEAD, (facts.staying - usualSoFar) / usualTotal);
  const momentum =
    surplus / (latelyExpected + MOMENTUM_DAMPING.share * soonExpected + MOMENTUM_DAMPING.bookings);

  const features: Features[] = [];
  for (let slice = running; slice < normal.length; slice++) {
    const { level, weekday, season, seasonSoFar } = indices[slice];
    const recency = 1 / (1 + facts.gaps[slice] / seasonHalfDays);
    features[slice] = [
      facts.estimate[slice] - level,
      weekday - level,
      season - level,
      recency * (seasonSoFar - level),
      normal[slice],
      normal[slice] * pace,
      (normal[slice] * neighboursAhead) / usualTotal,
      normal[slice] * aheadNearness(slice) * momentum,
    ];
  }
  return features;
}
