import { periodsOf } from '../../engine/analysis/backtest/schedule.js';
import type { MarketLayout } from '../../engine/files/history/history.js';
import { toBlock } from '../../engine/model/block.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { Parts } from '../../engine/parts/parts.js';
import { fitCost } from '../fit/cost.js';
import { replayCost } from '../forecast/cost.js';
import type { BacktestJob } from '../jobs/backtest.js';
import { type Cost, sumOfCosts } from '../support/cost.js';
import { learningCost } from '../support/learning-cost.js';

/** One estimator's forecast of one departure at one horizon, which is kept until all are scored. */
const ANSWER: Cost = { seconds: 2e-5, bytes: 150 };

/** An estimator's cost goes with a market's size, which is known before its demand is. */
function marketOfSize(layout: MarketLayout): Market {
  const [slices, classes] = [layout.sliceEdges.length - 1, layout.classes.length];
  const ones = toBlock(new Float64Array(slices * (classes + 1) + 3).fill(1), slices, classes);
  return {
    ...layout,
    name: '',
    capacity: 1,
    referenceFare: layout.classes[0].fare,
    demand: ones,
    driftSd: ones,
  };
}

export function backtestCost(
  { layout, market }: Pick<BacktestJob, 'layout' | 'market'>,
  settings: BacktestJob['settings'],
  departures: number,
  span: number,
  parts: Parts,
): Cost {
  const sized = market ?? marketOfSize(layout);
  const costs = periodsOf(departures, market ? { train: settings.train, refit: false } : settings).flatMap(
    ({ known, end }) => [
      ...(market ? [] : [fitCost(layout, known)]),
      ...settings.estimators.map((choice) => learningCost(sized, choice, end, parts)),
      ...(settings.horizons ? settings.estimators : []).map((choice) =>
        replayCost(sized, choice, end, (span * end) / departures, parts),
      ),
    ],
  );
  const { seconds, bytes } = sumOfCosts(costs);
  const answers = departures * (settings.horizons?.length ?? 0) * (settings.estimators.length + 1);
  return { seconds: seconds + answers * ANSWER.seconds, bytes: bytes + answers * ANSWER.bytes };
}
