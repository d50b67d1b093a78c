/*
 * Networks, on one core. Given a folder with problems of Topaloglu (2009) and a published.json of his figures, it
 * compares the bounds and the revenue of each control with those in place of timing anything:
 *
 *   npm run bench -- network path/to/problems
 *
 * Given the word `shapes`, it compares the controls on drawn lines, hubs and random networks.
 */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NETWORK_CONTROLS } from '../engine/control/network/names.js';
import type { Network } from '../engine/model/network.js';
import { parseEstimator } from '../engine/parts/table.js';
import { runLoop } from '../engine/simulation/loop.js';
import { replicateNetwork } from '../engine/simulation/network/replication.js';
import { createScenario, type NetworkReplication, type Replication } from '../engine/simulation/scenario.js';
import { resolveNetwork } from '../experiments/networks.js';
import { average, median } from '../experiments/statistics/intervals.js';
import { createWasmBackend } from '../kernels/wasm/backend.js';
import { runNetwork } from '../operations/network/optimize.js';
import { createContext } from '../operations/support/context.js';
import { drawNetwork, largeHub, NETWORK_SHAPES, periodProblem, repeatedHub } from './lib/networks.js';
import { atMost, duration, figure, printTable, RATIO_HEADER, ratioRow, verdict } from './lib/report.js';
import { PRINT_PEAK } from './lib/run-command.js';
import { bestOf, fromRoot, runNode, secondsOf } from './lib/timing.js';

const RUNS = 2000;
const backend = createWasmBackend();

/** A long departure is interrupted more often than a short one, so the clock on the wall would not compare them. */
function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function replicationOf(network: Network): NetworkReplication {
  const scenarios = network.markets.map(({ market }) => createScenario(market));
  const settings = {
    namesOf: (name: string) => [name],
    availability: 'interpolated' as const,
    estimators: [parseEstimator('ukf')],
  };
  return replicateNetwork(network, scenarios, settings) as NetworkReplication;
}

/** The median over measured departures after the first, with its perfect plan. */
async function secondsPerDeparture(
  replication: Replication | NetworkReplication,
  departures: number,
): Promise<number> {
  const ends: number[] = [];
  await runLoop(
    [replication],
    { departures: departures + 1, burnIn: 0 },
    backend,
    () => void ends.push(cpuSeconds()),
  );
  return median(ends.slice(1).map((end, before) => end - ends[before]));
}

async function timeLoop(): Promise<void> {
  const hub = replicationOf(resolveNetwork('hub'));
  const together = await bestOf(3, () => secondsPerDeparture(hub, 30));
  const apart = await bestOf(3, async () => {
    let seconds = 0;
    for (const market of hub.markets) seconds += await secondsPerDeparture(market, 30);
    return seconds;
  });
  const tenfold = await secondsPerDeparture(replicationOf(resolveNetwork(repeatedHub(10))), 30);
  printTable('A departure with the UKF and its bounds', [
    RATIO_HEADER,
    ratioRow("hub's markets as separate flights, against hub", apart, together, atMost(1.5)),
    ratioRow('hub, against ten times its legs and markets', together, tenfold, atMost(15)),
  ]);
}

async function timeCommand(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
  async function optimize(contents: string, rounds: number): Promise<{ seconds: number; megabytes: number }> {
    const path = join(folder, 'network');
    writeFileSync(path, contents);
    let printed = '';
    const words = [
      '--import',
      PRINT_PEAK,
      fromRoot('dist/cli/main.js'),
      'optimize',
      '--network',
      path,
      '--json',
    ];
    const seconds = await bestOf(rounds, () => secondsOf(() => (printed = runNode(...words))));
    return { seconds, megabytes: Number(printed.trim().split('\n').at(-1)) / 1024 };
  }
  const given = { contents: new TextEncoder().encode(periodProblem()), source: 'problem' };
  const inProcess = await secondsOf(() => runNetwork(given, {}, createContext({ backend })));
  const periods = await optimize(periodProblem(), 3);
  const large = await optimize(JSON.stringify(largeHub()), 1);
  rmSync(folder, { recursive: true });
  printTable('Optimizing a network, from reading it to the answer', [
    ['network', 'measured', 'target', ''],
    [
      '600 periods, 16 legs, 144 products: a first call',
      duration(inProcess),
      ...verdict(inProcess, atMost(1, ' s')),
    ],
    ['the same as a command', duration(periods.seconds), ...verdict(periods.seconds, atMost(1, ' s'))],
    [
      '100 legs, 2,500 markets, as a command',
      duration(large.seconds),
      ...verdict(large.seconds, atMost(60, ' s')),
    ],
    ['its peak memory', `${figure(large.megabytes)} MB`, ...verdict(large.megabytes, atMost(2000, ' MB'))],
  ]);
}

async function compareWithPublished(folder: string): Promise<void> {
  const published = JSON.parse(readFileSync(join(folder, 'published.json'), 'utf8')) as Record<
    string,
    Record<'linearProgramBound' | 'lagrangianBound' | 'lagrangianRevenue', number>
  >;
  const rows: number[][] = [];
  for (const [name, his] of Object.entries(published)) {
    const given = { contents: readFileSync(join(folder, `${name}.txt`)), source: name };
    const answers = [];
    for (const control of NETWORK_CONTROLS)
      answers.push(await runNetwork(given, { control, simulate: RUNS }, createContext({ backend })));
    const shares = [
      answers[0].upperBound,
      ...answers.map(({ revenue }) => revenue!.mean),
      his.lagrangianRevenue,
    ];
    rows.push([
      answers[0].linearProgram.bound - his.linearProgramBound,
      ...shares.map((value) => (100 * value) / his.lagrangianBound),
    ]);
  }
  rows.push(rows[0].map((_, column) => average(rows.map((row) => row[column]))));
  printTable(`In percent of his Lagrangian bound, over ${RUNS} runs`, [
    ['problem', 'linear program − his', 'upper bound', ...NETWORK_CONTROLS, 'his policy'],
    ...[...Object.keys(published), 'mean'].map((name, at) => [
      name,
      ...rows[at].map((value) => value.toFixed(2)),
    ]),
  ]);
}

/** The default's settings were chosen on the seeds up to 32. */
async function compareOnShapes(): Promise<void> {
  const rows: string[][] = [];
  for (const shape of NETWORK_SHAPES) {
    const gaps: number[][] = [];
    for (let seed = 101; seed <= 120; seed++) {
      const value = drawNetwork(shape, seed);
      const shares: number[] = [];
      for (const control of NETWORK_CONTROLS) {
        const answer = await runNetwork({ value }, { control, simulate: 500 }, createContext({ backend }));
        shares.push((100 * answer.revenue!.mean) / answer.linearProgram.bound);
      }
      gaps.push(shares.map((share) => Math.max(...shares) - share));
    }
    const byControl = NETWORK_CONTROLS.map((_, control) => gaps.map((row) => row[control]));
    rows.push([
      shape,
      ...byControl.map((each) => `${average(each).toFixed(2)} (${Math.max(...each).toFixed(2)})`),
      ...verdict(Math.max(...byControl[0]), atMost(0.5, '')),
    ]);
  }
  printTable(
    "Points of the linear program's bound behind the best control: the mean of 20 networks (and the worst)",
    [['shape', ...NETWORK_CONTROLS, 'target', ''], ...rows],
  );
}

const [folder] = process.argv.slice(2);
if (folder === 'shapes') await compareOnShapes();
else if (folder) await compareWithPublished(folder);
else {
  await timeLoop();
  await timeCommand();
}
