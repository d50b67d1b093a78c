import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, parse } from 'node:path';
import { parseDocument } from '../engine/files/document.js';
import { isTopaloglu } from '../engine/files/topaloglu.js';
import type { CompetitionFile } from '../engine/model/competition/fields.js';
import type { Market } from '../engine/model/market-fields.js';
import { parseMarket } from '../engine/model/market.js';
import { moduleLabel, namesModule } from '../engine/parts/choice.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import { unknownName } from '../engine/support/parse.js';
import { isRecord } from '../engine/support/record.js';
import { nameKey } from '../engine/support/text.js';
import { BUILT_IN_COMPETITIONS } from '../experiments/competition/competitions.js';
import { BUILT_IN_MARKETS, resolveMarket } from '../experiments/markets.js';
import { BUILT_IN_NETWORKS } from '../experiments/networks.js';
import { builtInStudies, builtInStudy } from '../experiments/studies.js';
import type { Study } from '../experiments/study-fields.js';
import { parseStudy } from '../experiments/study.js';
import type { GivenDocument } from '../operations/support/inputs.js';
import { openNetwork } from '../operations/network/input.js';
import { competitionOfFile, withIncludedFiles } from './competitions.js';
import { readInput } from './files.js';
import { describeModule, loadParts, modulesOfStudy } from './modules.js';

const pathFrom = (folder: string, name: string): string => (isAbsolute(name) ? name : join(folder, name));

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** The built-in name that `word` stands for. In another letter case it gives way to a file of exactly that name. */
export function builtInName(word: string, builtIn: readonly string[], folder = '.'): string | undefined {
  if (builtIn.includes(word)) return word;
  return builtIn.includes(nameKey(word)) && !isFile(pathFrom(folder, word)) ? nameKey(word) : undefined;
}

/** Reads the file at `path`, or explains that a bare word is no built-in name either. */
async function readNamed(
  path: string,
  kind: string,
  word: string,
  builtIn: readonly string[],
): Promise<Uint8Array> {
  if (!/[./\\]/.test(word) && !isFile(path)) {
    throw new InputError(`${unknownName(kind, word, builtIn)}; or give a file`);
  }
  return readInput(path, LIMITS.documentBytes);
}

const readDocument = async (...named: Parameters<typeof readNamed>): Promise<unknown> =>
  parseDocument(await readNamed(...named), named[0]);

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

/** A market as a document names it: a built-in name stays, and a file from beside `source` is read in. */
const marketEntry = async (name: string, source: string, field: string): Promise<string | Market> =>
  builtInName(name, BUILT_IN_MARKETS, dirname(source)) ??
  loadMarket(name, dirname(source)).catch(within(source, field));

/** A network that is still to be checked, with the market files that it names read in, each once. */
async function withMarketFiles(network: unknown, source: string, prefix = ''): Promise<unknown> {
  if (!isRecord(network) || !Array.isArray(network.markets) || network.markets.length > LIMITS.networkMarkets)
    return network;
  const read = new Map<string, string | Market>();
  const markets: unknown[] = [];
  for (const [index, entry] of network.markets.entries()) {
    const name = isRecord(entry) && entry.market;
    if (typeof name === 'string' && !read.has(name))
      read.set(name, await marketEntry(name, source, `${prefix}markets[${index}].market`));
    markets.push(typeof name === 'string' ? { ...entry, market: read.get(name) } : entry);
  }
  return { ...network, markets };
}

/** A built-in network, or a file from `folder`: a problem in Topaloglu's format, or a network with its markets read in. */
export async function givenNetwork(name: string, folder = '.'): Promise<GivenDocument> {
  if (builtInName(name, BUILT_IN_NETWORKS, folder)) return { name };
  const source = pathFrom(folder, name);
  const contents = await readNamed(source, 'network', name, BUILT_IN_NETWORKS);
  if (isTopaloglu(contents)) return { contents, source };
  const given = await parseDocument(contents, source);
  return {
    value: await withMarketFiles(isRecord(given) ? { name: parse(name).name, ...given } : given, source),
    source,
  };
}

/** A built-in competition's name, or the competition in a file from `folder`. */
export async function loadCompetition(name: string, folder = '.'): Promise<string | CompetitionFile> {
  const path = pathFrom(folder, name);
  return (
    builtInName(name, BUILT_IN_COMPETITIONS, folder) ??
    competitionOfFile(await readDocument(path, 'competition', name, BUILT_IN_COMPETITIONS), path)
  );
}

const competitionEntry = (entry: unknown, source: string, field: string): Promise<unknown> =>
  (typeof entry === 'string'
    ? loadCompetition(entry, dirname(source))
    : withIncludedFiles(entry, source)
  ).catch(within(source, field));

async function networkEntry(entry: unknown, source: string, field: string): Promise<unknown> {
  if (typeof entry !== 'string') return withMarketFiles(entry, source, `${field}.`);
  const folder = dirname(source);
  return (
    builtInName(entry, BUILT_IN_NETWORKS, folder) ??
    givenNetwork(entry, folder).then(openNetwork).catch(within(source, field))
  );
}

async function findModules(study: Record<string, unknown>, source: string): Promise<Study['modules']> {
  let modules: Study['modules'];
  for (const { name, field, table } of modulesOfStudy(study))
    (modules ??= {})[name] ??= await describeModule(pathFrom(dirname(source), name), table).catch(
      within(source, field),
    );
  return modules;
}

/** An estimator that is a module is labelled by its file. */
function withLabel(entry: unknown): unknown {
  const choice: { type?: unknown } = typeof entry === 'string' ? { type: entry } : (entry ?? {});
  return typeof choice.type === 'string' && namesModule(choice.type)
    ? { label: moduleLabel(choice.type), ...choice }
    : entry;
}

/** A built-in study or a file, with the markets, networks and competitions that it names read in and its modules loaded. */
export async function loadStudy(name: string, overrides: Partial<Study> = {}): Promise<Study> {
  const names = [...builtInStudies.keys()];
  const given = builtInName(name, names)
    ? builtInStudy(name)
    : await readDocument(name, 'study', name, names);
  if (!isRecord(given)) return parseStudy(given, name);
  const study: Record<string, unknown> = { name: parse(name).name, ...given, ...overrides };
  const { markets, networks, competitions } = study;
  if (Array.isArray(markets)) {
    for (const [index, market] of markets.entries())
      if (typeof market === 'string') markets[index] = await marketEntry(market, name, `markets[${index}]`);
  }
  if (Array.isArray(competitions)) {
    for (const [index, competition] of competitions.entries())
      competitions[index] = await competitionEntry(competition, name, `competitions[${index}]`);
  }
  if (Array.isArray(networks)) {
    for (const [index, network] of networks.entries())
      networks[index] = await networkEntry(network, name, `networks[${index}]`);
  }
  if (Array.isArray(study.estimators)) study.estimators = study.estimators.map(withLabel);
  const modules = await findModules(study, name);
  if (!modules) return parseStudy(study, name);
  // A study copied out of a summary brings the record of that run.
  delete study.modules;
  return { ...parseStudy(study, name, await loadParts({ modules })), modules };
}
