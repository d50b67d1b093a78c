import { z } from 'zod';
import { outcomeSchema } from '../engine/simulation/outcome.js';
import { nameSchema } from '../engine/support/parse.js';
import type { PlannedSimulation } from './plan.js';
import { pointOf, sweepValueSchema, sweptAt } from './sweep-settings.js';

/** The format of everything that a run stores. */
export const FORMAT_VERSION = 1;

/** One finished simulation. A summary and a report are pure functions of these. */
export const rowSchema = z.object({
  index: z.int().min(0),
  estimator: nameSchema,
  market: nameSchema,
  volume: nameSchema,
  /** Counted from 0. */
  replication: z.int().min(0),
  sweep: sweepValueSchema.nullable(),
  /** Where the study's `sweep` is a list: the value of each setting. */
  swept: z.record(nameSchema, sweepValueSchema.nullable()).optional(),
  /** On a fitted market whose truth is drawn: this replication's, at 360, 60 and 0 days. */
  drawnElasticity: z.array(z.number()).length(3).optional(),
  backend: nameSchema,
  device: z.string().max(1000),
  ...outcomeSchema.shape,
});

/**
 * One finished simulation: which it was, and its means per departure after the burn-in.
 *
 * @example
 * const lost = ({ revenue, perfectRevenue }: SimulationRow) => perfectRevenue - revenue;
 */
export type SimulationRow = z.infer<typeof rowSchema>;

/** The fields of a row that say which simulation it is. */
export const identify = ({ index, estimator, world, point }: PlannedSimulation) => ({
  index,
  estimator: estimator.label,
  market: world.name,
  volume: world.volume,
  replication: world.replication,
  sweep: null,
  ...sweptAt(world.settings, point),
});

type Identified = Pick<SimulationRow, 'estimator' | 'market' | 'volume' | 'replication' | 'sweep' | 'swept'>;

/** The same text for the same simulation, wherever it stands in a plan. */
export const identityOf = (row: Identified): string =>
  JSON.stringify([row.estimator, row.market, row.volume, row.replication, pointOf(row)]);

/** Whether a stored row is the simulation that the plan has in its place. */
export const fitsPlan = (row: SimulationRow, plan: readonly PlannedSimulation[]): boolean =>
  row.index < plan.length && identityOf(row) === identityOf(identify(plan[row.index]));
