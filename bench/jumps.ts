import { runEstimateJob } from '../engine/analysis/estimate/estimate.js';
import { simulateHistory } from '../engine/analysis/simulate.js';
import { scaleMarket } from '../engine/model/market.js';
import { parseEstimator } from '../engine/parts/table.js';
import { resolveMarket } from '../experiments/markets.js';
import { runStudy } from '../experiments/run-study.js';
import { POOLED } from '../experiments/study-checks.js';
import { printTable } from './lib/report.js';
import { wasm } from './lib/workload.js';

// The jumps that the study `misspecified` leaves out, and how often one is reported where there is none.
const REPLICATIONS = 20;
const WATCHING = [
  { type: 'ukf', label: 'ukf, jumps', jumps: 0.01 },
  { type: 'gamma', label: 'gamma, jumps', jumps: 0.01 },
] as const;
const CASES = {
  'the last 8 slices double': { jump: { factor: 2, slices: [15, 22] } },
  'the last 8 slices halve': { jump: { factor: 0.5, slices: [15, 22] } },
  'the first 10 slices double': { jump: { factor: 2, slices: [1, 10] } },
  'all double for 3 departures': { jump: { factor: 2, lasts: 3 } },
  'the same, the 10 departures from the second after it': {
    jump: { factor: 2, lasts: 3, departure: 51 },
    burnIn: 54,
    departures: 64,
  },
};

const rows: string[][] = [];
for (const [name, change] of Object.entries(CASES)) {
  const { summary } = await runStudy({
    markets: ['domestic'],
    estimators: ['ukf', ...WATCHING],
    replications: REPLICATIONS,
    ...change,
  });
  rows.push([
    name,
    ...summary.results
      .filter(({ market, volume }) => market === POOLED && volume === POOLED)
      .map(
        ({ expectedRevenueGapPercent: gap, coverage }) =>
          `${gap!.mean.toFixed(2)}, ${(100 * coverage!).toFixed(0)}%`,
      ),
  ]);
}
printTable('Expected gap in percent, and coverage', [
  ['jump', 'ukf', ...WATCHING.map(({ label }) => label)],
  ...rows,
]);

const alarms: string[][] = [];
for (const volume of [1, 0.1]) {
  const market = scaleMarket(resolveMarket('domestic'), volume);
  const found = WATCHING.map(() => 0);
  for (let seed = 1; seed <= REPLICATIONS; seed++) {
    const settings = {
      estimator: parseEstimator('gamma'),
      departures: 100,
      seed,
      availability: 'interpolated' as const,
    };
    const { departures } = (await simulateHistory(market, settings, wasm)).history;
    for (const [at, choice] of WATCHING.entries()) {
      const job = {
        market,
        departures,
        choice: parseEstimator({ ...choice, ...(choice.type === 'ukf' && { covariance: 'low-rank' }) }),
      };
      found[at] += (await runEstimateJob(job, wasm)).jumps!.length;
    }
  }
  alarms.push([`${volume}`, ...found.map(String)]);
}
printTable(`Jumps reported in ${100 * REPLICATIONS} departures without one`, [
  ['volume', ...WATCHING.map(({ label }) => label)],
  ...alarms,
]);
