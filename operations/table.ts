import { boundOperation } from './bound.js';
import { compareOperation } from './compare.js';
import { estimateOperation } from './estimate/operation.js';
import { fitOperation } from './fit/operation.js';
import { optimizeOperation } from './optimize/operation.js';
import { simulateOperation } from './simulate/operation.js';
import { importOperation } from './import/operation.js';
import { backtestOperation } from './backtest/operation.js';
import { forecastOperation } from './forecast/operation.js';
import { dailyOperation } from './daily/operation.js';
import type { Operation } from './support/operation.js';

/** The operations on recorded data, on one market and on finished runs, by the name of their command. */
export const OPERATIONS = {
  estimate: estimateOperation,
  bound: boundOperation,
  fit: fitOperation,
  optimize: optimizeOperation,
  simulate: simulateOperation,
  import: importOperation,
  backtest: backtestOperation,
  forecast: forecastOperation,
  compare: compareOperation,
  daily: dailyOperation,
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;
