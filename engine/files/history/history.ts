import type { Observation } from '../../../kernels/observation.js';
import type { Market } from '../../model/market-fields.js';
import type { DateOrder } from '../dates.js';
import type { DecimalMark } from '../numbers.js';
import type { TableOptions } from '../table.js';

export interface Departure extends Observation {
  /** An ISO date, or a number. */
  readonly label: string;
  /** Days from a Monday. Of numbered departures, number 1 is a Monday. */
  readonly day: number;
}

/** Recorded departures of one market, earliest first. */
export interface History {
  readonly departures: readonly Departure[];
  /** What the reader assumed or left out, for the user. */
  readonly notices: readonly string[];
}

/** The cells of a market. */
export type MarketLayout = Pick<Market, 'classes' | 'sliceEdges'>;

export interface ReadOptions extends TableOptions {
  /** Needed only where the file itself leaves them open. */
  dates?: DateOrder;
  decimal?: DecimalMark;
  /** For a host with little memory. */
  maxDepartures?: number;
}
