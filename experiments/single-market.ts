import { z } from 'zod';
import { type BoundAnswer, boundHistory } from '../engine/analysis/bound.js';
import { type EstimateAnswer, estimateHistory } from '../engine/analysis/estimate/estimate.js';
import { simulateHistory } from '../engine/analysis/simulate.js';
import { type OptimizeAnswer, optimizeMarket } from '../engine/control/optimize.js';
import type { History, ReadOptions } from '../engine/files/history/history.js';
import { readHistory } from '../engine/files/history/read.js';
import { writeHistory } from '../engine/files/history/write.js';
import type { Market } from '../engine/model/market-fields.js';
import { parseMarket } from '../engine/model/market.js';
import { parseEstimator } from '../engine/parts/table.js';
import { parseWith } from '../engine/support/parse.js';
import { createWasmBackend } from '../kernels/wasm/backend.js';
import { resolveMarket } from './markets.js';
import { studyFields } from './study-fields.js';

// The commands on one market, for programs: every argument is checked, and a history is the contents of its file.

type EstimatorOption = string | { type: string; [option: string]: unknown };

export interface HistoryOptions extends Pick<ReadOptions, 'dates' | 'decimal'> {
  /** Told what the reader assumed or left out. */
  onNotice?(notice: string): void;
}

/** A checked copy of a market, or of the built-in one of that name. */
export const loadMarket = (market: string | Market): Market => parseMarket(resolveMarket(market));

async function loadHistory(
  file: string | Uint8Array,
  market: Market,
  { onNotice, dates, decimal }: HistoryOptions,
): Promise<History> {
  const history = await readHistory(
    typeof file === 'string' ? new TextEncoder().encode(file) : file,
    market,
    { dates, decimal },
  );
  for (const notice of history.notices) onNotice?.(notice);
  return history;
}

export async function estimate(
  history: string | Uint8Array,
  market: string | Market,
  options: HistoryOptions & { estimator?: EstimatorOption } = {},
): Promise<EstimateAnswer> {
  const [checked, estimator] = [loadMarket(market), parseEstimator(options.estimator ?? 'ukf')];
  return estimateHistory(
    await loadHistory(history, checked, options),
    checked,
    estimator,
    createWasmBackend(),
  );
}

export async function bound(
  history: string | Uint8Array,
  market: string | Market,
  options: HistoryOptions = {},
): Promise<BoundAnswer> {
  const checked = loadMarket(market);
  return boundHistory(await loadHistory(history, checked, options), checked, createWasmBackend());
}

export const optimize = async (market: string | Market): Promise<OptimizeAnswer> =>
  optimizeMarket(loadMarket(market), createWasmBackend());

export interface SimulateOptions {
  estimator?: EstimatorOption;
  departures?: number;
  seed?: number;
  availability?: 'interpolated' | 'exact';
}

/** One closed loop, as the text of a history file. */
export async function simulate(
  market: string | Market,
  { estimator = 'ukf', ...options }: SimulateOptions = {},
): Promise<string> {
  const { departures, seed, availability } = studyFields.shape;
  const settings = parseWith(z.strictObject({ departures, seed, availability }), options);
  const checked = loadMarket(market);
  const { history } = await simulateHistory(
    checked,
    { ...settings, estimator: parseEstimator(estimator) },
    createWasmBackend(),
  );
  return [...writeHistory(history, checked)].join('');
}
