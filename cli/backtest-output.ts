import type { Backtest } from '../engine/analysis/backtest/backtest.js';
import type { Horizon } from '../engine/analysis/backtest/horizons.js';
import { counted } from '../engine/support/text.js';
import type { BacktestOutcome } from '../operations/backtest/answer.js';
import { formatTable } from './output.js';

const signed = (value: number, digits: number): string => value.toFixed(digits).replace(/^\d/, '+$&');

const against = (value: number, baseline: number): string =>
  baseline > 0 ? `${signed(100 * (value / baseline - 1), 1)}%` : '–';

function describeCells({ results, departures }: Backtest): string {
  const smoothing = results.findLast(({ estimator }) => estimator === 'smoothing')!.meanDeviance;
  const rows = results
    .toSorted((a, b) => a.meanDeviance - b.meanDeviance)
    .map(({ estimator, meanDeviance, meanAbsoluteError }) => [
      estimator,
      meanDeviance.toFixed(3),
      against(meanDeviance, smoothing),
      meanAbsoluteError.toFixed(3),
    ]);
  const table = formatTable([
    ['estimator', 'mean deviance', 'against smoothing', 'mean absolute error'],
    ...rows,
  ]);
  return `Forecasts of ${counted(departures, 'departure')}, each made from those before it. Errors are per cell; lower is better.\n\n${table}`;
}

function describeHorizon({ days, departures, results }: Horizon): string {
  const pickup = results.findLast(({ estimator }) => estimator === 'pickup')!.meanAbsoluteError;
  const rows = results
    .toSorted((a, b) => a.meanAbsoluteError - b.meanAbsoluteError)
    .map(({ estimator, meanAbsoluteError, bias, coverage }) => [
      estimator,
      meanAbsoluteError.toFixed(2),
      against(meanAbsoluteError, pickup),
      signed(bias, 2),
      coverage === null ? '–' : `${(100 * coverage).toFixed(1)}%`,
    ]);
  const table = formatTable([
    ['estimator', 'mean absolute error', 'against pickup', 'bias', 'in 95% interval'],
    ...rows,
  ]);
  return `The bookings that turn up on ${counted(departures, 'departure')}, forecast ${counted(days, 'day')} before.\n\n${table}`;
}

export const describeBacktest = ({ markets, many }: BacktestOutcome): string =>
  markets
    .flatMap((market) => [
      ...(many ? [`Market ${market.name}`] : []),
      describeCells(market),
      ...(market.horizons ?? []).map(describeHorizon),
    ])
    .join('\n\n');
