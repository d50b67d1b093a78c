import { readFileSync } from 'node:fs';
import { estimateHistory } from '../engine/analysis/estimate/estimate.js';
import { exposureOf } from '../engine/analysis/fit/exposure.js';
import { fitMarket } from '../engine/analysis/fit/fit.js';
import { replicationOf, simulateHistory, type SimulateSettings } from '../engine/analysis/simulate.js';
import type { Departure } from '../engine/files/history/history.js';
import { toVector } from '../engine/model/block.js';
import { HybridModel } from '../engine/model/demand/hybrid.js';
import { totalSd } from '../engine/model/drift.js';
import type { Market } from '../engine/model/market-fields.js';
import { parseMarket } from '../engine/model/market.js';
import { parseEstimator } from '../engine/parts/table.js';
import { NORMAL_95 } from '../engine/support/normal.js';
import { sum } from '../engine/support/sum.js';
import { resolveMarket } from '../experiments/markets.js';
import { fieller } from '../experiments/statistics/intervals.js';
import { trueStates } from './lib/airlines.js';
import { printTable } from './lib/report.js';
import { sample } from './lib/sample.js';
import { fromRoot } from './lib/timing.js';
import { wasm } from './lib/workload.js';

const DEPARTURES = 100;

/** As the reader of a history leaves it: without the bookings of classes that were recorded as closed. */
const asRead = (departure: Departure): Departure => ({
  ...departure,
  bookings: departure.bookings.map((count, cell) => (departure.open[cell] > 0 ? count : 0)),
});

/** What a market without volumes estimates: each cell's bookings per unit of time on sale, under the usual controls. */
function asIndependent(market: Market, state: Float64Array, departures: readonly Departure[]): Float64Array {
  const { total } = exposureOf(departures);
  const bookings = new Float64Array(total.open.length);
  new HybridModel(market).expect(state, total, bookings);
  return bookings.map((count, cell) => (total.open[cell] > 0 ? count / total.open[cell] : state[cell]));
}

/** The fitted demand and drift over the true ones, then the coverage of the last state by three estimates. */
async function measure(market: Market, settings: SimulateSettings): Promise<number[]> {
  const { history } = await simulateHistory(market, settings, wasm);
  const states = trueStates(replicationOf(market, settings), DEPARTURES);
  const options = { name: 'fitted', referenceFare: market.referenceFare };
  const fitted = (await fitMarket(history.departures.map(asRead), market, options, wasm)).market;
  const levels = (vector: Float64Array): number => sum(vector.subarray(0, -3));
  const { drift } = replicationOf(market, settings).scenario.demand;
  const figures = [
    (DEPARTURES * levels(toVector(fitted.demand))) / sum(states.map(levels)),
    (DEPARTURES * levels(toVector(fitted.driftSd))) /
      sum(states.map((state) => levels(totalSd(drift.at(state))))),
  ];
  const last = states.at(-1)!;
  for (const [known, name] of [
    [market, 'ukf'],
    [fitted, 'ukf'],
    [fitted, 'blend'],
  ] as const) {
    const answer = await estimateHistory(history, known, parseEstimator(name), wasm);
    const [estimate, sd] = [answer.estimate, answer.sd!].map(toVector);
    const truth = sum(known.demand.volume) > 0 ? last : asIndependent(market, last, history.departures);
    const covered = truth.filter(
      (value, index) => Math.abs(value - estimate[index]) <= NORMAL_95 * sd[index],
    );
    figures.push(covered.length / truth.length);
  }
  return figures;
}

const small = parseMarket(JSON.parse(readFileSync(fromRoot('test/reference/small/market.json'), 'utf8')));

const rows = [
  [
    'market',
    'seats',
    'availability',
    'histories',
    'demand',
    'drift',
    'true market',
    'fitted',
    'fitted, blend',
  ],
];
for (const [market, availability, histories] of [
  [small, 'exact', 100],
  [small, 'interpolated', 100],
  [sample, 'exact', 100],
  [sample, 'interpolated', 100],
  [{ ...sample, capacity: 50 }, 'exact', 100],
  [{ ...sample, capacity: 200 }, 'exact', 100],
  [resolveMarket('domestic'), 'interpolated', 3],
  [resolveMarket('continental'), 'interpolated', 3],
  [resolveMarket('intercontinental'), 'interpolated', 3],
] as const) {
  const runs: number[][] = [];
  for (let seed = 1; seed <= histories; seed++)
    runs.push(
      await measure(market, { estimator: parseEstimator('ukf'), departures: DEPARTURES, seed, availability }),
    );
  const means = runs[0].map((_, column) => {
    const { mean, low, high } = fieller(runs.map((run) => [100 * run[column], 1]))!;
    return column < 2 ? `${mean.toFixed(0)}%` : `${mean.toFixed(1)} ± ${((high! - low!) / 2).toFixed(1)}%`;
  });
  rows.push([market.name, String(market.capacity), availability, String(histories), ...means]);
}
printTable('Fitted over true demand and drift, and the coverage of 95% intervals (target: 92 to 98%)', rows);
