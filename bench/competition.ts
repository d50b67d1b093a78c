import { spawnSync } from 'node:child_process';
import { resolveCompetition } from '../experiments/competition/competitions.js';
import { runStudy } from '../experiments/run-study.js';
import { average } from '../experiments/statistics/intervals.js';
import { outside, PUBLISHED_CASES, repeatedMarkets } from './lib/competitions.js';
import {
  atLeast,
  atMost,
  duration,
  figure,
  printTable,
  RATIO_HEADER,
  ratioRow,
  verdict,
} from './lib/report.js';
import { bestOf, fromRoot } from './lib/timing.js';

const BURN_IN = 100;

/** Means over the airlines, and the CPU time of a departure, with its share of the warm-up. */
async function fly(competition: string | object, system: string, replications: number, departures: number) {
  const before = process.cpuUsage();
  const burnIn = Math.min(BURN_IN, departures / 2);
  const study = { competitions: [competition], estimators: [system], replications, departures, burnIn };
  const { airlines = [] } = (await runStudy(study)).summary;
  const { user, system: inKernel } = process.cpuUsage(before);
  return {
    seconds: (user + inKernel) / 1e6 / (replications * departures),
    revenue: average(airlines.map(({ revenue }) => revenue.mean)),
    margin: average(airlines.map(({ revenue }) => (revenue.high ?? NaN) - revenue.mean)),
    sold: Object.keys(airlines[0].sold).map((name) => average(airlines.map(({ sold }) => sold[name]))),
  };
}

const listed = (sold: readonly number[]): string => sold.map((count) => count.toFixed(1)).join(' ');

const rows: string[][] = [];
for (const { name, competition, system, pods, passengerSim } of PUBLISHED_CASES) {
  const { revenue, margin, sold } = await fly(competition, system, 10, 1100);
  const percent = (100 * outside(revenue, pods.revenue, passengerSim.revenue)) / revenue;
  const bookings = pods.sold?.map((count, at) => outside(sold[at], count, passengerSim.sold![at]));
  rows.push([
    name,
    String(pods.revenue),
    String(passengerSim.revenue),
    `${revenue.toFixed(0)} ± ${margin.toFixed(0)}`,
    `${percent.toFixed(2)}%`,
    ...verdict(percent, atMost(1, '%')),
    listed(sold),
    ...(bookings
      ? [Math.max(...bookings).toFixed(1), ...verdict(Math.max(...bookings), atMost(2, ''))]
      : ['', '', '']),
  ]);
}
printTable('The published cases: each airline at a departure, over 10,000 of them', [
  [
    'case',
    'PODS',
    'PassengerSim',
    'this',
    'outside',
    'target',
    '',
    'by class',
    'furthest outside',
    'target',
    '',
  ],
  ...rows,
]);

const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
const python = (process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3']).find(
  (candidate) => spawnSync(candidate, ['-c', 'import numpy, scipy']).status === 0,
);
if (python) {
  const { competition } = resolveCompetition('three-markets');
  const input = JSON.stringify({ competition, departures: 500, burnIn: BURN_IN });
  const { status, stdout, stderr } = spawnSync(python, [fromRoot('bench/peers/competition.py')], {
    env,
    input,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`the peer failed:\n${stderr}`);
  const peer = JSON.parse(stdout) as {
    seconds: number;
    revenue: number;
    error: number;
    sold: number[];
    version: string;
  };
  const own = await fly('three-markets', 'leg-emsr-em', 1, 5000);
  if (Math.abs(own.revenue - peer.revenue) > 4 * peer.error)
    throw new Error(`the peer earns ${peer.revenue} ± ${peer.error}, and this ${own.revenue}`);
  printTable(`CPU time of a departure, against NumPy ${peer.version}`, [
    RATIO_HEADER,
    ratioRow('three-markets under leg-emsr-em', own.seconds, peer.seconds, atLeast(15)),
  ]);
  console.log(
    `The peer earns ${peer.revenue.toFixed(0)} ± ${(2 * peer.error).toFixed(0)}, and sells ${listed(peer.sold)}.\n`,
  );
} else console.log('No Python with NumPy and SciPy was found, so the peer is left out.\n');

const scaling: string[][] = [];
for (const [system, departures] of [
  ['leg-emsr-em', 200],
  ['ukf', 40],
] as const) {
  const timeOf = (copies: number): Promise<number> =>
    bestOf(2, async () => (await fly(repeatedMarkets(copies), system, 1, departures)).seconds);
  const large = await timeOf(10);
  const small = await timeOf(1);
  scaling.push([
    system,
    duration(small),
    duration(large),
    `${figure(large / small)}×`,
    ...verdict(large / small, atMost(15)),
  ]);
}
printTable('CPU time of a departure, with ten times the markets and legs', [
  ['system', '3 markets', '30 markets', 'ratio', 'target', ''],
  ...scaling,
]);
