import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type OwnEstimator, withOwnParts } from '../engine/parts/own-parts.js';
import type { Parts } from '../engine/parts/parts.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import type { Study } from '../experiments/study-fields.js';
import { readInput } from './files.js';

export type ModuleFile = NonNullable<Study['modules']>[string];

/** A run records the digest, so that it never goes on with other code than it started with. */
export async function describeModule(path: string): Promise<ModuleFile> {
  const bytes = await readInput(path, LIMITS.documentBytes);
  return { path: resolve(path), sha256: createHash('sha256').update(bytes).digest('hex') };
}

async function importEstimator(type: string, { path, sha256 }: ModuleFile): Promise<OwnEstimator> {
  const fault = (message: string): InputError => new InputError([{ field: type, message }]);
  if ((await describeModule(path)).sha256 !== sha256)
    throw fault('has changed since the run started; undo that, or choose another --out');
  const loaded: { default?: OwnEstimator } = await import(pathToFileURL(path).href).catch(
    (error: unknown) => {
      throw fault(`cannot be loaded: ${String(error)}`);
    },
  );
  if (typeof loaded.default !== 'object' || loaded.default === null)
    throw fault('must export its estimator as `export default { create(context) { … } }`');
  return loaded.default;
}

/** Runs the modules that a study names. Undefined for a study without any. */
export async function loadParts({ modules }: Pick<Study, 'modules'>): Promise<Parts | undefined> {
  if (!modules) return undefined;
  const estimators: Record<string, OwnEstimator> = {};
  for (const [type, file] of Object.entries(modules)) estimators[type] = await importEstimator(type, file);
  return withOwnParts({ estimators });
}
