// Everything here is a promise to users: see docs/library.md, and index.test.ts, which holds the list.

export { InputError, type InputIssue } from './engine/support/input-error.js';
export { defineEstimator } from './engine/parts/own-estimator.js';
export { backtest } from './operations/library/backtest.js';
export { bound } from './operations/library/bound.js';
export { loadMarket } from './operations/library/call.js';
export { estimate } from './operations/library/estimate.js';
export { fit } from './operations/library/fit.js';
export { forecast } from './operations/library/forecast.js';
export { importBookings } from './operations/library/import.js';
export { optimize } from './operations/library/optimize.js';
export { runStudy } from './operations/library/run-study.js';
export { simulate } from './operations/library/simulate.js';
export { sizeStudy } from './operations/library/size.js';

export type { ControlDefinition } from './engine/control/control.js';
export type { PolicyDefinition } from './engine/control/exploration/policy.js';
export type { Estimator, EstimatorContext } from './engine/inference/estimator.js';
export type { BoundAnswer } from './engine/analysis/bound.js';
export type { EstimateAnswer } from './engine/analysis/estimate/estimate.js';
export type { FitAnswer } from './engine/analysis/fit/fit.js';
export type { DepartureForecast, MarketForecast } from './engine/analysis/forecast/answer.js';
export type { Block } from './engine/model/block.js';
export type { DemandModel, ModelDefinition } from './engine/model/demand/demand-model.js';
export type { Market } from './engine/model/market-fields.js';
export type { OptimizeAnswer } from './engine/control/optimize.js';
export type { OwnEstimator, OwnParts } from './engine/parts/own-parts.js';
export type { StudySize } from './experiments/plan.js';
export type { SimulationRow } from './experiments/row.js';
export type { Interval } from './experiments/statistics/intervals.js';
export type { Run, RunOptions } from './experiments/run-study.js';
export type { Study, StudyInput } from './experiments/study-fields.js';
export type { Result, Summary } from './experiments/summary.js';
export type { Backend } from './kernels/backend.js';
export type { Observation } from './kernels/observation.js';
export type { BacktestAnswer } from './operations/backtest/answer.js';
export type { ImportAnswer, ImportPreview } from './operations/import/answer.js';
