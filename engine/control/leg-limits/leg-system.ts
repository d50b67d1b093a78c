import type { z } from 'zod';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { Airline, Competition } from '../../model/competition/competition.js';

/** What an airline saw of one departure, leg by leg. */
export interface LegDeparture {
  /** [leg][slice][class] */
  readonly bookings: Uint16Array;
  /** [leg][slice][class]: 1 where the class was closed at any time in the slice. */
  readonly closed: Uint8Array;
  /** [leg][class], with a connection's fare split by distance. */
  readonly revenue: Float64Array;
}

/** Forecast and control in one, by nested limits on each leg. */
export interface LegSystem {
  /** Writes [leg][slice][class]: the seats that are kept for the dearer classes at the slice's opening. */
  protect(levels: Float64Array, departure: number): void;
  /** Left out by a system that needs no history. */
  learn?(departure: LegDeparture): void;
  checkpoint?(checkpoint: Checkpoint): void;
}

export interface SystemDefinition {
  /** Its options in a study, each with a default. */
  readonly options: z.ZodRawShape;
  create(competition: Competition, airline: Airline, options: Record<string, unknown>): LegSystem;
}
