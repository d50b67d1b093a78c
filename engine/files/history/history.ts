import type { Observation } from '../../../kernels/observation.js';
import type { Market } from '../../model/market-fields.js';
import type { DateOrder } from '../dates.js';
import type { DecimalMark } from '../numbers.js';
import type { TableOptions } from '../table.js';

export interface CalendarDay {
  /** An ISO date, or a number. */
  readonly label: string;
  /** Days from a Monday. Of numbered departures, number 1 is a Monday. */
  readonly day: number;
}

/**
 * One departure. `bookings`, `open` and `lowest` hold what teaches about demand: they are 0 in a cell that was closed,
 * that has no row, or whose slice has not ended. Bookings count whether or not they were cancelled later.
 */
export interface Departure extends Observation, CalendarDay {
  /** [slice][class]: every booking made, also in closed classes and in the running slice. Missing where that is `bookings`. */
  readonly allBookings?: Float64Array;
  /** [slice][class]: the bookings of the class that were cancelled during the slice. Never more than were on hand. */
  readonly cancellations?: Float64Array;
  /** [class]. A history has both this and `cancellations` in every departure, or neither in any. */
  readonly noShows?: Float64Array;
  /** Only while the departure is on sale: how many of its slices have ended. The next may have begun. */
  readonly endedSlices?: number;
  /** [slice][class]: the history's fare column, NaN where it gives none. Departures with equal fares share one array. */
  readonly fares?: Float64Array;
  /** The seats of this departure, where the history gives them. Otherwise it has the market's. */
  readonly capacity?: number;
}

/** Recorded departures of one market, earliest first. */
export interface History {
  readonly departures: readonly Departure[];
  /** The history shows the end of this day. Without it every departure has flown. */
  readonly asOf?: CalendarDay;
  /** What the reader assumed or left out, for the user. */
  readonly notices: readonly string[];
}

/** The cells of a market. */
export type MarketLayout = Pick<Market, 'classes' | 'sliceEdges'>;

/** A layout with what is known of the seats, against which the reader checks the bookings. */
export type SeatedLayout = MarketLayout & Partial<Pick<Market, 'capacity'>>;

export interface ReadOptions extends TableOptions {
  /** Needed only where the file itself leaves them open. */
  dates?: DateOrder;
  decimal?: DecimalMark;
  /** For a host with little memory. */
  maxDepartures?: number;
}
