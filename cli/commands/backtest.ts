import { type Command, Option } from 'commander';
import { backtest, type BacktestResult } from '../../engine/analysis/backtest/backtest.js';
import { fitMarket } from '../../engine/analysis/fit/fit.js';
import type { LayoutOptions } from '../../engine/analysis/fit/layout.js';
import type { Departure } from '../../engine/files/history/history.js';
import type { Market } from '../../engine/model/market-fields.js';
import { estimators, parseEstimator } from '../../engine/parts/table.js';
import { LIMITS } from '../../engine/support/limits.js';
import { counted } from '../../engine/support/text.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { faresOption, loadBareHistory, loadHistory, type Spelling, withTable } from '../history-input.js';
import { loadEstimator, loadMarket } from '../inputs.js';
import { example, jsonOption, marketOption, wholeNumber } from '../options.js';
import { formatTable, notify, printAnswer } from '../output.js';

interface Options extends Spelling, LayoutOptions {
  market?: string;
  train: number;
  estimator?: string[];
  refit: boolean;
  json?: boolean;
}

const backend = createWasmBackend();

export function define(command: Command): void {
  withTable(command)
    .addOption(marketOption().makeOptionMandatory(false))
    .option(
      '--train <n>',
      'the departures to learn from before the first forecast',
      wholeNumber(1, LIMITS.departures),
      50,
    )
    .addOption(
      new Option(
        '--estimator <estimator>',
        'score this one beside the baselines; may be repeated (default: all)',
      ).argParser((text, earlier: string[] = []) => [...earlier, text]),
    )
    .option('--no-refit', 'without --market, calibrate once instead of each time the past has grown by half')
    .addOption(faresOption().conflicts('market'))
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop backtest history.csv --train 50'))
    .action(run);
}

async function prepare(path: string, options: Options) {
  if (options.market !== undefined) {
    const market = await loadMarket(options.market);
    const { departures } = await loadHistory(path, market, options);
    return { departures, calibrate: async () => market, refit: false };
  }
  const { departures, layout } = await loadBareHistory(path, options);
  async function calibrate(past: readonly Departure[]): Promise<Market> {
    notify(`Calibrating on the first ${counted(past.length, 'departure')}.`);
    return (await fitMarket(past, layout, { name: 'backtest' }, backend)).market;
  }
  return { departures, calibrate, refit: options.refit };
}

async function run(path: string, options: Options): Promise<void> {
  const choices = options.estimator
    ? await Promise.all(options.estimator.map((text) => loadEstimator(text)))
    : Object.keys(estimators).map((name) => parseEstimator(name));
  const { departures, ...calibration } = await prepare(path, options);
  const results = await backtest(
    departures,
    { ...calibration, train: options.train, estimators: choices },
    backend,
  );
  printAnswer({ results }, options.json, () => describe(results, departures.length - options.train));
}

function describe(results: readonly BacktestResult[], scored: number): string {
  const smoothing = results.findLast(({ estimator }) => estimator === 'smoothing')!.meanDeviance;
  const rows = results
    .toSorted((a, b) => a.meanDeviance - b.meanDeviance)
    .map(({ estimator, meanDeviance, meanAbsoluteError }) => [
      estimator,
      meanDeviance.toFixed(3),
      smoothing > 0 ? `${(100 * (meanDeviance / smoothing - 1)).toFixed(1).replace(/^\d/, '+$&')}%` : '–',
      meanAbsoluteError.toFixed(3),
    ]);
  const table = formatTable([
    ['estimator', 'mean deviance', 'against smoothing', 'mean absolute error'],
    ...rows,
  ]);
  return `Forecasts of ${counted(scored, 'departure')}, each made from those before it. Errors are per cell; lower is better.\n\n${table}`;
}
