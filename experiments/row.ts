import { z } from 'zod';
import { outcomeSchema } from '../engine/simulation/outcome.js';
import { nameSchema } from '../engine/support/parse.js';
import type { PlannedSimulation } from './plan.js';
import { sweepValueSchema } from './sweep-settings.js';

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
export const identify = ({ index, estimator, world, sweep }: PlannedSimulation) => ({
  index,
  estimator: estimator.label,
  market: world.name,
  volume: world.volume,
  replication: world.replication,
  sweep,
});

/** Whether a stored row is the simulation that the plan has in its place. */
export function fitsPlan(row: SimulationRow, plan: readonly PlannedSimulation[]): boolean {
  if (row.index >= plan.length) return false;
  return Object.entries(identify(plan[row.index])).every(
    ([field, value]) => row[field as keyof SimulationRow] === value,
  );
}
