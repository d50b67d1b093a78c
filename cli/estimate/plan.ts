import { statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { EstimateJob } from '../../engine/analysis/estimate/estimate.js';
import { HistoryFile } from '../../engine/files/history/history-file.js';
import { readState, type State } from '../../engine/files/state.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import { InputError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { nameKey } from '../../engine/support/text.js';
import { BUILT_IN_MARKETS } from '../../experiments/markets.js';
import { streamInput } from '../files.js';
import { type Spelling, streamTable } from '../history-input.js';
import { loadEstimator, loadMarket } from '../inputs.js';
import { notify } from '../output.js';

export interface EstimateOptions extends Spelling {
  market: string;
  estimator?: string;
  resume?: string;
  saveState?: string;
  out?: string;
  report?: string;
  pool?: number;
  workers?: number;
  json?: boolean;
}

/** One market of the history or of the saved state. */
export interface Subject {
  name: string;
  market: Market;
  entries: number[];
  line?: string;
}

export interface EstimateSchedule {
  file: HistoryFile;
  choice: EstimatorChoice;
  subjects: Subject[];
  /** Whether the answer is a list of markets. */
  many: boolean;
  jobOf(subject: Subject): EstimateJob;
}

/** Finds a market's description: its own file in a folder, or the one that all share. */
async function openMarkets(
  given: string,
): Promise<{ isFolder: boolean; find(name: string): Promise<Market> }> {
  if (BUILT_IN_MARKETS.includes(given) || !statSync(given, { throwIfNoEntry: false })?.isDirectory()) {
    const shared = await loadMarket(given);
    return { isFolder: false, find: async () => shared };
  }
  const files = (await readdir(given)).filter((file) => /\.(json|ya?ml)$/i.test(file));
  const byKey = new Map(files.map((file) => [nameKey(parse(file).name), join(given, file)]));
  async function find(name: string): Promise<Market> {
    const path = byKey.get(nameKey(name)) ?? byKey.get(nameKey(fileNameOf(name)));
    if (name === '')
      throw new InputError(
        'is a folder, which needs a history with a market column; give a market file',
        given,
      );
    if (!path) throw new InputError(`has no ${fileNameOf(name)}.json for the market "${name}"`, given);
    return loadMarket(path);
  }
  return { isFolder: true, find };
}

/** A market's name with what no file name may hold written as in a URL, so that FRA/JFK stays in its folder. */
export const fileNameOf = (name: string): string =>
  name.replaceAll(
    /[\p{Cc}"%*/:<>?\\|]|^\./gu,
    (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`,
  );

async function chooseEstimator(
  { estimator, resume }: EstimateOptions,
  state: State | null,
): Promise<EstimatorChoice> {
  if (state && estimator === undefined) return state.estimator;
  const choice = await loadEstimator(estimator ?? 'ukf');
  if (!state || isDeepStrictEqual({ ...choice, label: '' }, { ...state.estimator, label: '' })) return choice;
  throw new InputError(
    `was saved by the estimator ${JSON.stringify(state.estimator)}; leave out --estimator to go on with it`,
    resume,
  );
}

/** The saved markets first, so that one without news today is kept. */
function listMarkets(file: HistoryFile, state: State | null, resume?: string): Omit<Subject, 'market'>[] {
  const saved = [...(state?.lines ?? [])].map(([name, line]) => ({ name, line, entries: [] as number[] }));
  const recorded = [...file.markets()].map(([name, entries]) => ({ name, entries }));
  if (!state) return recorded;
  if (state.lines.has('') || recorded[0].name === '') {
    if (saved.length === 1 && recorded.length === 1) return [{ ...saved[0], entries: recorded[0].entries }];
    throw new InputError('and the history must both name their markets, or both hold one', resume);
  }
  const byKey = new Map(saved.map((market) => [nameKey(market.name), market]));
  const added = recorded.filter(({ name }) => !byKey.has(nameKey(name)));
  for (const { name, entries } of recorded) Object.assign(byKey.get(nameKey(name)) ?? {}, { entries });
  if (added.length > 0)
    notify(
      `Not in ${resume}, and so started from the prior: "${added[0].name}"${added.length > 1 ? ` and ${added.length - 1} more` : ''}.`,
    );
  return [...saved, ...added];
}

export async function planEstimate(path: string, options: EstimateOptions): Promise<EstimateSchedule> {
  const { resume, saveState } = options;
  const markets = await openMarkets(options.market);
  const state = resume === undefined ? null : await readState(streamInput(resume, LIMITS.stateBytes), resume);
  const choice = await chooseEstimator(options, state);
  const file = await HistoryFile.read(streamTable(path), { ...options, source: path });
  const subjects: Subject[] = [];
  for (const listed of listMarkets(file, state, resume))
    subjects.push({ ...listed, market: await markets.find(listed.name) });
  return {
    file,
    choice,
    subjects,
    many: subjects.length > 1 || markets.isFolder,
    jobOf: ({ market, entries, line }) => ({
      market,
      choice,
      departures: file.departures(entries, market),
      resume: line === undefined ? undefined : { line, source: resume },
      save: saveState !== undefined,
    }),
  };
}
