import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Block } from '../engine/model/block.js';
import type { Market } from '../engine/model/market-fields.js';
import { scaleMarket } from '../engine/model/market.js';
import { withWorkspace } from '../kernels/backend.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { bestOf, fromRoot, runNode, secondsOf } from './lib/timing.js';
import { departures, market, startEstimator, timeEstimator, wasm } from './lib/workload.js';

/** Ten times the slices, evenly spaced, with the same demand in all. */
function withTenfoldSlices(from: Market): Market {
  const split = ({ independent, volume, elasticity }: Block): Block => ({
    independent: independent.flatMap((row) =>
      Array.from({ length: 10 }, () => row.map((value) => value / 10)),
    ),
    volume: volume.flatMap((value) => Array.from({ length: 10 }, () => value / 10)),
    elasticity,
  });
  const count = 10 * (from.sliceEdges.length - 1);
  const sliceEdges = Array.from({ length: count + 1 }, (_, edge) =>
    Math.round((from.sliceEdges[0] * (count - edge)) / count),
  );
  return {
    ...from,
    sliceEdges,
    demand: split(from.demand),
    driftSd: split(from.driftSd),
    priorSd: from.priorSd && split(from.priorSd),
  };
}

const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
const program = `
  import { readFileSync } from 'node:fs';
  import { runStudy } from ${JSON.stringify(pathToFileURL(fromRoot('dist/index.js')))};
  const { summary } = await runStudy(JSON.parse(readFileSync(process.argv[1], 'utf8')));
  console.log(JSON.stringify([summary.provenance.seconds, process.resourceUsage().maxRSS * 1024]));`;

/** Seconds and peak bytes of a study in a process of its own. */
function measure(change: object): [number, number] {
  const study = {
    markets: [market],
    estimators: ['ukf'],
    replications: 1,
    departures: 100,
    burnIn: 1,
    ...change,
  };
  writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
  return JSON.parse(runNode('--input-type=module', '-e', program, join(folder, 'study.json'))) as [
    number,
    number,
  ];
}

const rows: string[][] = [];
/** `growth` is what the algorithm needs, and the target allows a fifth more. */
function compare(what: string, growth: number, before: object, after: object): void {
  const [[seconds, bytes], [moreSeconds, moreBytes]] = [measure(before), measure({ ...before, ...after })];
  const ratio = moreSeconds / seconds;
  const memory = `${figure(bytes / 1e6)} → ${figure(moreBytes / 1e6)} MB`;
  rows.push([
    what,
    `${duration(seconds)} → ${duration(moreSeconds)}`,
    memory,
    `${figure(ratio)}×`,
    ...verdict(ratio, atMost(1.2 * growth)),
  ]);
}

const filter = (particles: number): object => ({ estimators: [{ type: 'pf', particles }], departures: 10 });
compare('particles, to a million', 10, filter(100_000), filter(1_000_000));
compare('replications', 10, { replications: 5 }, { replications: 50 });
compare('departures', 10, { departures: 500 }, { departures: 5000 });
compare('seats', 10, {}, { markets: [{ ...market, capacity: 10 * market.capacity }] });
compare(
  'seats and demand (square)',
  100,
  {},
  { markets: [{ ...scaleMarket(market, 10), capacity: 10 * market.capacity }] },
);
rmSync(folder, { recursive: true });

const sliced = withTenfoldSlices(market);
const spread = (values: Float64Array): Float64Array => {
  const classes = market.classes.length;
  return Float64Array.from(
    { length: 10 * values.length },
    (_, cell) => values[Math.floor(cell / classes / 10) * classes + (cell % classes)],
  );
};
const slicedDepartures = departures.map(({ bookings, open, lowest }) => ({
  bookings: spread(bookings).map((count) => count / 10),
  open: spread(open),
  lowest: spread(lowest),
}));
for (const [type, growth, count] of [
  ['gamma', 10, 30],
  ['mle', 10, 30],
  ['pf', 10, 30],
  ['ukf', 1000, 3],
] as const) {
  const { seconds } = await timeEstimator(type, { on: { market, departures: departures.slice(0, count) } });
  const more = await timeEstimator(type, {
    on: { market: sliced, departures: slicedDepartures.slice(0, count) },
    rounds: growth > 10 ? 1 : 10,
  });
  const ratio = more.seconds / seconds;
  rows.push([
    `slices, one ${type} update${growth > 10 ? ' (cube)' : ''}`,
    `${duration(seconds)} → ${duration(more.seconds)}`,
    '',
    `${figure(ratio)}×`,
    ...verdict(ratio, atMost(1.2 * growth)),
  ]);
}
printTable('Ten times the …', [['', 'time', 'peak memory', 'ratio', 'target', ''], ...rows]);

const MARKETS = 10_000;
const network = await withWorkspace(wasm, async (workspace) => {
  const filters = await Promise.all(
    Array.from({ length: MARKETS }, () => startEstimator('gamma', workspace)),
  );
  return bestOf(3, () =>
    secondsOf(() => {
      for (const [index, gamma] of filters.entries()) {
        gamma.predict?.();
        void gamma.update(departures[index % departures.length]);
      }
    }),
  );
});
console.log(`One departure of ${MARKETS} markets with gamma, on one core: ${duration(network)}\n`);
