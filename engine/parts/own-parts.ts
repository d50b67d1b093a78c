import { InputError } from '../support/input-error.js';
import { adoptEstimator, type OwnEstimator } from './own-estimator.js';
import type { Parts } from './parts.js';
import { builtInParts } from './table.js';

export type { OwnEstimator };

/**
 * What a user of the library adds to the built-in tables, under names of their choice.
 *
 * @example
 * await estimate(history, 'domestic', { estimator: 'mine', estimators: { mine } });
 */
export interface OwnParts extends Partial<Omit<Parts, 'estimators'>> {
  readonly estimators?: Readonly<Record<string, OwnEstimator>>;
}

export function withOwnParts(own: OwnParts): Parts {
  for (const table of Object.keys(builtInParts) as (keyof Parts)[]) {
    const taken = Object.keys(own[table] ?? {}).find((name) => name in builtInParts[table]);
    if (taken) throw new InputError([{ field: table, message: `"${taken}" is taken; choose another name` }]);
  }
  const adopted = Object.entries(own.estimators ?? {}).map(([name, given]) => [
    name,
    adoptEstimator(name, given),
  ]);
  return {
    estimators: { ...builtInParts.estimators, ...Object.fromEntries(adopted) },
    controls: { ...builtInParts.controls, ...own.controls },
    policies: { ...builtInParts.policies, ...own.policies },
    models: { ...builtInParts.models, ...own.models },
  };
}
