import type { OperationName } from '../operations/table.js';

/** Each operation's route, and its names in the OpenAPI description. */
export const OPERATION_ROUTES = {
  estimate: { path: '/v1/estimates', operationId: 'estimateDemand', answer: 'Estimate' },
  bound: { path: '/v1/bounds', operationId: 'computeBound', answer: 'Bound' },
  fit: { path: '/v1/fits', operationId: 'fitMarket', answer: 'Fit' },
  optimize: { path: '/v1/plans', operationId: 'optimizePlan', answer: 'Plan' },
  simulate: { path: '/v1/histories', operationId: 'simulateHistory', answer: 'Simulation' },
  import: { path: '/v1/imports', operationId: 'importBookings', answer: 'Import' },
  backtest: { path: '/v1/backtests', operationId: 'backtestForecasts', answer: 'Backtest' },
  forecast: { path: '/v1/forecasts', operationId: 'forecastDepartures', answer: 'Forecast' },
  compare: { path: '/v1/comparisons', operationId: 'compareRuns', answer: 'Comparison' },
  daily: { path: '/v1/dailies', operationId: 'runDaily', answer: 'Daily' },
} satisfies Record<OperationName, { path: string; operationId: string; answer: string }>;

export const OPERATION_NAMES = Object.keys(OPERATION_ROUTES) as OperationName[];
