// Everything here is a promise to users: see docs/library.md, and index.test.ts, which holds the list.

export { InputError, type InputIssue } from './engine/support/input-error.js';
export { type Run, type RunOptions, runStudy } from './experiments/run-study.js';
export { optimize, simulate } from './experiments/single-market.js';
export { bound } from './operations/library/bound.js';
export { loadMarket } from './operations/library/call.js';
export { estimate } from './operations/library/estimate.js';

export type { Estimator, EstimatorContext } from './engine/inference/estimator.js';
export type { BoundAnswer } from './engine/analysis/bound.js';
export type { EstimateAnswer } from './engine/analysis/estimate/estimate.js';
export type { Block } from './engine/model/block.js';
export type { DemandModel } from './engine/model/demand/demand-model.js';
export type { Market } from './engine/model/market-fields.js';
export type { OptimizeAnswer } from './engine/control/optimize.js';
export type { OwnEstimator, OwnParts } from './engine/parts/own-parts.js';
export type { SimulationRow } from './experiments/row.js';
export type { Interval } from './experiments/statistics/intervals.js';
export type { Study } from './experiments/study-fields.js';
export type { Result, Summary } from './experiments/summary.js';
export type { Observation } from './kernels/observation.js';
