import { simulateHistory } from '../engine/analysis/simulate.js';
import { historyStart, simulationStart } from '../engine/inference/bound/start.js';
import { scaleBlock } from '../engine/model/block.js';
import type { Market } from '../engine/model/market-fields.js';
import { scaleMarket } from '../engine/model/market.js';
import { parseEstimator } from '../engine/parts/table.js';
import { resolveMarket } from '../experiments/markets.js';
import { compareForms, reshaped } from '../test/helpers/forms.js';
import { printTable } from './lib/report.js';
import { wasm } from './lib/workload.js';

// How far the low-rank UKF and bound are from the dense ones. The argument is the departures of the longest run.
const LONGEST = Number(process.argv[2] ?? 10_000);
const domestic = resolveMarket('domestic');
const proportional = { ...domestic, proportionalDrift: { offset: 0.01 } };
const cases: [string, Market, number][] = [
  ['domestic, proportional drift', proportional, LONGEST],
  ['domestic', domestic, 200],
  ['continental', resolveMarket('continental'), 200],
  ['intercontinental', resolveMarket('intercontinental'), 200],
  ['domestic, a tenth of the demand', scaleMarket(domestic, 0.1), 200],
  ['domestic, ten times the demand', { ...scaleMarket(domestic, 10), capacity: 10 * domestic.capacity }, 200],
  ['80 slices of 3 classes', reshaped(domestic, 80, 3), 200],
  ['6 slices of 40 classes', reshaped(domestic, 6, 40), 200],
  ['drift common to all and to slices', { ...proportional, driftCorrelation: { all: 0.3, slice: 0.3 } }, 200],
  ['drift common to classes', { ...proportional, driftCorrelation: { class: 0.3 } }, 200],
];

const rows: string[][] = [];
for (const [name, market, departures] of cases) {
  const settings = {
    estimator: parseEstimator('gamma'),
    departures,
    seed: 1,
    availability: 'exact' as const,
  };
  const { history } = await simulateHistory(market, settings, wasm);
  const withPrior = { ...market, priorSd: scaleBlock(market.demand, 0.5, 0.2) };
  const starts =
    departures > 200 ? { steady: simulationStart } : { steady: simulationStart, diagonal: historyStart };
  for (const [start, startOf] of Object.entries(starts)) {
    const { mean, sd, trace, rank } = await compareForms(withPrior, history.departures, startOf, wasm);
    rows.push([
      name,
      `${departures}`,
      start,
      `${rank}`,
      ...[mean, sd, trace].map((error) => error.toExponential(1)),
    ]);
  }
}
printTable('Low-rank against dense, at the worst parameter and departure', [
  ['market', 'departures', 'start', 'columns', 'mean, in sd', 'sd, relative', 'trace, relative'],
  ...rows,
]);
