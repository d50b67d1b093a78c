import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { namesModule } from '../engine/parts/choice.js';
import { type OwnParts, withOwnParts } from '../engine/parts/own-parts.js';
import type { Parts } from '../engine/parts/parts.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import type { Study } from '../experiments/study-fields.js';
import { readInput } from './files.js';

export type ModuleFile = NonNullable<Study['modules']>[string];

/** A place where a module is named. */
export interface NamedModule extends Pick<ModuleFile, 'table'> {
  name: string;
  field: string;
}

/** The options of an estimator that name a part. */
const TABLES = new Map<unknown, ModuleFile['table']>([
  ['control', 'controls'],
  ['policy', 'policies'],
  ['model', 'models'],
]);

const named = (name: unknown, field: string, table?: ModuleFile['table']): NamedModule[] =>
  typeof name === 'string' && namesModule(name) ? [{ name, field, table }] : [];

const fieldsOf = (value: unknown): Record<string, unknown> => Object(value ?? {});
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Of an estimator that is still to be checked. */
export const modulesOfEstimator = (given: unknown, field: string): NamedModule[] => [
  ...named(typeof given === 'string' ? given : fieldsOf(given).type, field),
  ...[...TABLES].flatMap(([option, table]) =>
    named(fieldsOf(given)[String(option)], `${field}.${option}`, table),
  ),
];

/** Likewise. */
export const modulesOfStudy = ({
  estimators,
  rivals,
  trueModel,
  sweep,
}: Record<string, unknown>): NamedModule[] => [
  ...listOf(estimators).flatMap((entry, index) => modulesOfEstimator(entry, `estimators[${index}]`)),
  // As a text, a rival is a label.
  ...(typeof rivals === 'object' ? modulesOfEstimator(rivals, 'rivals') : []),
  ...named(trueModel, 'trueModel', 'models'),
  ...[sweep]
    .flat()
    .map(fieldsOf)
    .flatMap(({ setting, values }) =>
      TABLES.has(setting)
        ? listOf(values).flatMap((value) => named(value, 'sweep', TABLES.get(setting)))
        : [],
    ),
];

/** A run records the digest, so that it never goes on with other code than it started with. */
export async function describeModule(path: string, table?: ModuleFile['table']): Promise<ModuleFile> {
  const bytes = await readInput(path, LIMITS.documentBytes);
  return {
    path: resolve(path),
    sha256: createHash('sha256').update(bytes).digest('hex'),
    ...(table && { table }),
  };
}

async function importPart(name: string, { path, sha256 }: ModuleFile): Promise<object> {
  const fault = (message: string): InputError => new InputError([{ field: name, message }]);
  if ((await describeModule(path)).sha256 !== sha256)
    throw fault('has changed since the run started; undo that, or choose another --out');
  const loaded: { default?: unknown } = await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw fault(`cannot be loaded: ${String(error)}`);
  });
  if (typeof loaded.default !== 'object' || loaded.default === null)
    throw fault('must export one object, as `export default { … }`');
  return loaded.default;
}

/** A thread's batches share their parts, and with the same model also its steady state. */
let latest: { key: string; parts: Parts } | undefined;

/** Runs the modules that a study names. Undefined for a study without any. */
export async function loadParts({ modules }: Pick<Study, 'modules'>): Promise<Parts | undefined> {
  if (!modules) return undefined;
  const own: Partial<Record<keyof Parts, Record<string, object>>> = {};
  for (const [name, file] of Object.entries(modules))
    (own[file.table ?? 'estimators'] ??= {})[name] = await importPart(name, file);
  const key = JSON.stringify(modules);
  if (latest?.key !== key) latest = { key, parts: withOwnParts(own as OwnParts) };
  return latest.parts;
}
