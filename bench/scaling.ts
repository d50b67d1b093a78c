import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scaleMarket } from '../engine/model/market.js';
import { withWorkspace } from '../kernels/backend.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { bestOf, fromRoot, runNode, secondsOf } from './lib/timing.js';
import { departures, market, startEstimator, wasm } from './lib/workload.js';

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
