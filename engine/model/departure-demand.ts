import { type Block, toVector } from './block.js';
import { cellFactor, dayFactor } from './departure-effects.js';
import type { Market } from './market-fields.js';

/** What an analyst knows of a departure, and its history does not show. */
export interface DepartureOverride {
  /** Multiplies the demand that is still to come. */
  demandFactor?: number;
  capacity?: number;
}

/** A departure on sale, as it stands at the end of today. */
export interface DepartureInput {
  label: string;
  /** Days from a Monday, as in a history. */
  day: number;
  /** The days of sale that are still to come, from 1. */
  daysLeft: number;
  /** The override's seats, or else the departure's own, or else the market's. */
  capacity: number;
  /** [class]: bookings less cancellations. */
  onHand: Float64Array;
  /** The analyst's factor on demand, or 1. */
  demandFactor: number;
}

/** The demand of one departure. Its forecast and its controls are both made from this. */
export interface DepartureDemand extends DepartureInput {
  /** [slice]: its demand over that of today's market. This holds the calendar, its own bookings so far and the override. */
  factors: number[];
  /** Today's market for this departure alone: with its seats, with `factors` applied, and without a calendar. */
  market: Market;
  /** The standard deviation of the demand still to come, as a share of it, beyond the noise of the counts. */
  levelSd: number;
  /** The share of the running slice's demand that is still to come. */
  sliceLeft: number;
}

/** The market of a departure on `day`, whose demand in each slice is that of the calendar times `factors`. */
export function marketOn(market: Market, day: number, factors: readonly number[] = []): Market {
  const {
    weekdayFactors: _factors,
    weekdayShape: _shape,
    specialDates: _special,
    calendar: _calendar,
    ...timeless
  } = market;
  const { classes, priorSd, systematicSd, recorded } = market;
  const scaled = ({ independent, volume, elasticity }: Block): Block => ({
    independent: independent.map((row, slice) =>
      row.map(
        (value, at) => value * cellFactor(market, day, slice * classes.length + at) * (factors[slice] ?? 1),
      ),
    ),
    volume: volume.map((value, slice) => value * dayFactor(market, day) * (factors[slice] ?? 1)),
    elasticity,
  });
  const demand = scaled(market.demand);
  const total = (block: Block): number =>
    toVector(block)
      .subarray(0, -3)
      .reduce((a, b) => a + b);
  const overall = total(demand) / (total(market.demand) || 1);
  return {
    ...timeless,
    demand,
    driftSd: scaled(market.driftSd),
    ...(priorSd && { priorSd: scaled(priorSd) }),
    ...(systematicSd && { systematicSd: scaled(systematicSd) }),
    ...(recorded && { recorded: { ...recorded, bookings: overall * recorded.bookings } }),
  };
}
