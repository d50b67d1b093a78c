import type { ModelDefinition } from '../model/demand/demand-model.js';
import { InputError } from '../support/input-error.js';
import { adoptControl, adoptPolicy } from './own-control.js';
import { adoptEstimator, type OwnEstimator } from './own-estimator.js';
import { adoptModel, type OwnChoiceModel } from './own-model.js';
import type { Parts } from './parts.js';
import { builtInParts } from './table.js';

export type { OwnChoiceModel, OwnEstimator };

/**
 * What a user of the library adds to the built-in tables, under names of their choice.
 *
 * @example
 * await estimate(history, 'domestic', { estimator: 'mine', estimators: { mine } });
 */
export interface OwnParts extends Partial<Omit<Parts, 'estimators' | 'models'>> {
  readonly models?: Readonly<Record<string, OwnChoiceModel | ModelDefinition>>;
  readonly estimators?: Readonly<Record<string, OwnEstimator>>;
}

export function withOwnParts(own: OwnParts): Parts {
  for (const table of Object.keys(builtInParts) as (keyof Parts)[]) {
    const taken = Object.keys(own[table] ?? {}).find((name) => name in builtInParts[table]);
    if (taken) throw new InputError([{ field: table, message: `"${taken}" is taken; choose another name` }]);
  }
  function table<Table extends keyof Parts, Given>(
    name: Table,
    given: Readonly<Record<string, Given>> = {},
    adopt: (name: string, part: Given) => Parts[Table][string],
  ): Parts[Table] {
    const adopted = Object.entries(given).map(([key, part]) => {
      if (Object(part) !== part) throw new InputError('must be an object', key);
      return [key, adopt(key, part)];
    });
    return { ...builtInParts[name], ...Object.fromEntries(adopted) };
  }
  return {
    estimators: table('estimators', own.estimators, adoptEstimator),
    controls: table('controls', own.controls, adoptControl),
    policies: table('policies', own.policies, adoptPolicy),
    models: table('models', own.models, adoptModel),
  };
}
