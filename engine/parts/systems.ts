import { z } from 'zod';
import { LegEmsr } from '../control/leg-limits/leg-emsr.js';
import type { SystemDefinition } from '../control/leg-limits/leg-system.js';
import type { EstimatorDefinition } from '../inference/estimator.js';
import { InputError } from '../support/input-error.js';
import type { Parts } from './parts.js';

const legEmsr = (unconstrains: boolean): SystemDefinition => ({
  options: { window: z.int().min(2).max(1000).default(26) },
  create: (competition, airline, { window }) =>
    new LegEmsr(competition, airline, Number(window), unconstrains),
});

/** The reference systems of a competition. Each stands in place of an estimator and its control. */
export const systems: Readonly<Record<string, SystemDefinition>> = {
  fcfs: { options: {}, create: () => ({ protect() {} }) },
  'leg-emsr': legEmsr(false),
  'leg-emsr-em': legEmsr(true),
};

export const SYSTEM_NAMES = Object.keys(systems);

/** A user's own estimator of the same name comes first. */
export const isSystem = (type: string, parts: Parts): boolean =>
  Object.hasOwn(systems, type) && !Object.hasOwn(parts.estimators, type);

export const NEEDS_COMPETITION = 'is a reference system, which sells only in a competition';

/** `parts` with the names and options of the systems among its estimators, for a schema that takes both. */
export function withSystemNames(parts: Parts): Parts {
  const named = Object.entries(systems)
    .filter(([type]) => isSystem(type, parts))
    .map(([type, { options }]): [string, EstimatorDefinition] => [
      type,
      {
        options,
        create() {
          throw new InputError(NEEDS_COMPETITION, type);
        },
      },
    ]);
  return { ...parts, estimators: { ...parts.estimators, ...Object.fromEntries(named) } };
}
