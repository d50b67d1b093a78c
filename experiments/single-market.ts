import { z } from 'zod';
import { simulateHistory } from '../engine/analysis/simulate.js';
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

/** A checked copy of a market, or of the built-in one of that name. */
const loadMarket = (market: string | Market): Market => parseMarket(resolveMarket(market));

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
