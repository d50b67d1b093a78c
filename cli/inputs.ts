import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, parse } from 'node:path';
import { parseDocument } from '../engine/files/document.js';
import type { Market } from '../engine/model/market-fields.js';
import { parseMarket } from '../engine/model/market.js';
import { type EstimatorChoice, namesModule } from '../engine/parts/choice.js';
import { parseEstimator } from '../engine/parts/table.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import { unknownName } from '../engine/support/parse.js';
import { nameKey } from '../engine/support/text.js';
import { BUILT_IN_MARKETS, resolveMarket } from '../experiments/markets.js';
import { builtInStudies, builtInStudy } from '../experiments/studies.js';
import type { Study } from '../experiments/study-fields.js';
import { parseStudy } from '../experiments/study.js';
import { readInput } from './files.js';
import { describeModule, loadParts } from './modules.js';

const pathFrom = (folder: string, name: string): string => (isAbsolute(name) ? name : join(folder, name));

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** The built-in name that `word` stands for. In another letter case it gives way to a file of exactly that name. */
export function builtInName(word: string, builtIn: readonly string[], folder = '.'): string | undefined {
  if (builtIn.includes(word)) return word;
  return builtIn.includes(nameKey(word)) && !isFile(pathFrom(folder, word)) ? nameKey(word) : undefined;
}

/** Reads the file at `path`, or explains that a bare word is no built-in name either. */
async function readDocument(
  path: string,
  kind: string,
  word: string,
  builtIn: readonly string[],
): Promise<unknown> {
  if (!/[./\\]/.test(word) && !isFile(path)) {
    throw new InputError(`${unknownName(kind, word, builtIn)}; or give a file`);
  }
  return parseDocument(await readInput(path, LIMITS.documentBytes), path);
}

/** A built-in market, or a file from `folder`. */
export async function loadMarket(name: string, folder = '.'): Promise<Market> {
  if (builtInName(name, BUILT_IN_MARKETS, folder)) return resolveMarket(name);
  const path = pathFrom(folder, name);
  return parseMarket(await readDocument(path, 'market', name, BUILT_IN_MARKETS), path);
}

/** Puts a study's file and field before the message of a file that it names. */
const within =
  (source: string, field: string) =>
  (error: unknown): never => {
    throw error instanceof InputError ? new InputError([{ field, message: error.message }], source) : error;
  };

/** Finds the modules that estimators name, and labels each such estimator by its file. */
async function findModules(entries: unknown[], source: string): Promise<Study['modules']> {
  let modules: Study['modules'];
  for (const [index, entry] of entries.entries()) {
    const choice: { type?: unknown } = typeof entry === 'string' ? { type: entry } : (entry ?? {});
    if (typeof choice.type !== 'string' || !namesModule(choice.type)) continue;
    const file = describeModule(pathFrom(dirname(source), choice.type));
    (modules ??= {})[choice.type] = await file.catch(within(source, `estimators[${index}]`));
    entries[index] = { label: parse(choice.type).name, ...choice };
  }
  return modules;
}

/** A built-in study or a file, with the market files that it names read in and its modules loaded. */
export async function loadStudy(name: string, overrides: Partial<Study> = {}): Promise<Study> {
  const names = [...builtInStudies.keys()];
  const given = builtInName(name, names)
    ? builtInStudy(name)
    : await readDocument(name, 'study', name, names);
  if (typeof given !== 'object' || given === null || Array.isArray(given)) return parseStudy(given, name);
  const study: Record<string, unknown> = { name: parse(name).name, ...given, ...overrides };
  if (Array.isArray(study.markets)) {
    const markets: unknown[] = study.markets;
    for (const [index, market] of markets.entries()) {
      if (typeof market !== 'string') continue;
      markets[index] =
        builtInName(market, BUILT_IN_MARKETS, dirname(name)) ??
        (await loadMarket(market, dirname(name)).catch(within(name, `markets[${index}]`)));
    }
  }
  const modules = Array.isArray(study.estimators) ? await findModules(study.estimators, name) : undefined;
  if (!modules) return parseStudy(study, name);
  // A study copied out of a summary brings the record of that run.
  delete study.modules;
  return { ...parseStudy(study, name, await loadParts({ modules })), modules };
}

/** The value of --estimator: a name, or an object in JSON or YAML. */
export async function loadEstimator(text: string): Promise<EstimatorChoice> {
  return parseEstimator(
    text.trim().startsWith('{') ? await parseDocument(new TextEncoder().encode(text), '--estimator') : text,
  );
}
