import type { Jump } from '../estimate/jumps.js';

/** A forecast of bookings, with its 95% interval. */
export interface Interval {
  mean: number;
  low: number;
  high: number;
}

/** The middle, and the range that holds 95%, of what recent departures had. */
export interface Band {
  low: number;
  median: number;
  high: number;
}

export interface CurvePoint {
  daysBefore: number;
  /** Null where that day is still to come. */
  onHand: number | null;
  /** For the departure's weekday; at 0 days, of those who turned up. Null where too few departures have come that far. */
  usual: Band | null;
}

/** Nested booking limits for one day of sale. */
export interface DayLimits {
  date: string;
  /** A sale in a class is allowed if all bookings on hand, with it, do not exceed its number. 0 closes it. */
  classes: Record<string, number>;
}

/** What should be on sale on a departure, from the day after `asOf`. */
export interface DepartureControls {
  capacity: number;
  /** The least that a further booking must bring. */
  bidPrice: number;
  /** Null where nothing should be on sale. */
  lowestOpenClass: string | null;
  /** Why a cheaper class stays closed although its fare would cover the bid price, where that is for lack of evidence. */
  caveat: string | null;
  /** For each of the coming days, until the departure leaves. */
  limits: DayLimits[];
  /** By bookings on hand, from 0. No booking is taken past their end. */
  bidPrices?: number[];
}

/** One leg of a network on one date. */
export interface LegControl {
  leg: string;
  date: string;
  capacity: number;
  /** Of all its markets. */
  onHand: number;
  /** Null where it takes no more bookings. */
  bidPrice: number | null;
}

/**
 * How one departure on sale will fill, and what should be open on it.
 *
 * @example
 * const needsALook = ({ attention }: DepartureForecast) => attention >= 1;
 */
export interface DepartureForecast extends DepartureControls {
  departure: string;
  daysLeft: number;
  /** Bookings less cancellations. */
  onHand: number;
  /** The bookings that will turn up, if the offers stay as they have been. */
  final: Interval;
  /** From 1 up the departure needs a look, and the highest needs it first. */
  attention: number;
  /** Why it needs a look. */
  reason: string | null;
  /** What the analyst's overrides set for it. */
  overridden?: { demandFactor?: number; capacity?: number; lowestClass?: string };
  /** A point at each slice edge and at today, earliest first. */
  curve?: CurvePoint[];
}

/**
 * The departures of one market that are on sale.
 *
 * @example
 * const { asOf, departures }: MarketForecast = await forecast(history, market);
 */
export interface MarketForecast {
  /** The forecast knows all up to the end of this day. */
  asOf: string;
  departures: DepartureForecast[];
  /** Where the estimator looks for them. */
  jumps?: Jump[];
}
