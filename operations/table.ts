import { boundOperation } from './bound.js';
import { estimateOperation } from './estimate.js';
import { fitOperation } from './fit.js';
import { optimizeOperation } from './optimize.js';
import { simulateOperation } from './simulate.js';
import { importOperation } from './import.js';
import { backtestOperation } from './backtest.js';
import { forecastOperation } from './forecast.js';
import type { Operation } from './support/operation.js';

/** The operations on recorded data and on one market, by the name of their command. */
export const OPERATIONS = {
  estimate: estimateOperation,
  bound: boundOperation,
  fit: fitOperation,
  optimize: optimizeOperation,
  simulate: simulateOperation,
  import: importOperation,
  backtest: backtestOperation,
  forecast: forecastOperation,
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;
