/*
 * What an analyst loses by following fit, estimate and optimize with their defaults, on simulated histories.
 * Each option takes a list, and there is a row for each combination:
 *
 *   npm run bench -- regret --markets built-in --airlines sound,cheap --departures 100 --availability exact --seeds 101,102
 */
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { AVAILABILITY_KINDS } from '../engine/control/availability.js';
import type { Market } from '../engine/model/market-fields.js';
import { scaleMarket } from '../engine/model/market.js';
import { sum } from '../engine/support/sum.js';
import { resolveMarket } from '../experiments/markets.js';
import { estimate } from '../operations/library/estimate.js';
import { fit } from '../operations/library/fit.js';
import { optimize } from '../operations/library/optimize.js';
import { type Airline, AIRLINES, type Course, flyAirline } from './lib/airlines.js';
import { lossOf } from './lib/plan-loss.js';
import { printTable } from './lib/report.js';
import { sample } from './lib/sample.js';
import { wasm } from './lib/workload.js';

const MARKETS = {
  sample: [sample],
  'built-in': ['domestic', 'continental', 'intercontinental'].flatMap((name) =>
    [0.6, 1, 1.6].map((volume) => scaleMarket(resolveMarket(name), volume)),
  ),
};

/** The safe plan's settings were chosen on the seeds 1 to 4. */
const DEFAULTS = {
  markets: 'sample',
  airlines: Object.keys(AIRLINES).join(),
  departures: '100,30',
  availability: 'exact,interpolated',
  seeds: '101,102,103,104,105',
};

const list = <Entry extends z.ZodType<unknown, string>>(entry: Entry) =>
  z
    .string()
    .transform((text) => text.split(','))
    .pipe(z.array(entry));

const chosen = z
  .object({
    markets: list(z.enum(['sample', 'built-in'])),
    airlines: list(z.enum(Object.keys(AIRLINES) as Airline[])),
    departures: list(z.coerce.number<string>().int().min(20)),
    availability: list(z.enum(AVAILABILITY_KINDS)),
    seeds: list(z.coerce.number<string>().int()),
  })
  .parse(
    parseArgs({
      allowPositionals: true,
      options: Object.fromEntries(
        Object.entries(DEFAULTS).map(([name, value]) => [name, { type: 'string', default: value }]),
      ),
    }).values,
  );

async function measure(truth: Market, course: Course) {
  const { history, state, ownLoss } = await flyAirline(truth, course, wasm);
  const { market } = await fit(history, { capacity: truth.capacity });
  const today = (await estimate(history, market, { include: ['updatedMarket'] })).updatedMarket!;
  const plan = await optimize(today);
  const safe = await lossOf(plan, truth, state, wasm);
  const bare = await lossOf(await optimize(today, { bare: true }), truth, state, wasm);
  const { gain, trial } = plan.advice!;
  const gained = 100 * ((100 - safe) / (100 - ownLoss) - 1);
  return { ownLoss, bare, safe, held: gain && gained >= gain.low && gained <= gain.high, trial };
}

async function rowOf(markets: readonly Market[], course: Omit<Course, 'seed'>): Promise<string[]> {
  const runs: Awaited<ReturnType<typeof measure>>[] = [];
  for (const market of markets)
    for (const seed of chosen.seeds) runs.push(await measure(market, { ...course, seed }));
  const losses = (['ownLoss', 'bare', 'safe'] as const).map((kind) => {
    const values = runs.map((run) => run[kind]);
    return `${(sum(values) / values.length).toFixed(2)}, ${Math.max(...values).toFixed(1)}`;
  });
  const [held, stated] = [runs.filter((run) => run.held), runs.filter((run) => run.held !== null)];
  const trials = runs.filter(({ trial }) => trial);
  return [String(runs.length), ...losses, `${held.length} of ${stated.length}`, String(trials.length)];
}

const rows = [
  [
    'markets',
    'airline',
    'departures',
    'availability',
    'histories',
    'own plan',
    'bare plan',
    'safe plan',
    'gain held',
    'trials',
  ],
];
for (const markets of chosen.markets) {
  for (const departures of chosen.departures) {
    for (const availability of chosen.availability) {
      for (const airline of chosen.airlines) {
        const figures = await rowOf(MARKETS[markets], { airline, departures, availability });
        rows.push([markets, airline, String(departures), availability, ...figures]);
        console.error(rows.at(-1)!.join(' | '));
      }
    }
  }
}
printTable("Percent of revenue lost against the true state's plan: mean, worst", rows);
