import { LIMITS } from '../engine/support/limits.js';
import { studySize } from '../experiments/plan.js';
import { runSimulations } from '../experiments/simulate.js';
import type { Study } from '../experiments/study-fields.js';
import { parseStudy } from '../experiments/study.js';
import { createWasmBackend } from '../kernels/wasm/backend.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { marketOfShape, type Shape } from './lib/shapes.js';
import { secondsOf } from './lib/timing.js';

/*
 * Planned time against the time of one simulation, its start included. The constants of experiments/cost.ts were
 * set on the corners and on the mixed cases of seed 1. The first argument is the seed, and a second picks cases by name.
 */

const [seed = '2', pattern = ''] = process.argv.slice(2);
/** Planned for the departures of each case, where two do not take longer. */
const SECONDS = 0.3;
const USUAL: Shape = { slices: 22, classes: 12, days: 360, seats: 100, customers: 200 };
/** Just below the limit, which rounding would pass. */
const CROWD = 0.99 * LIMITS.customers;
const WIDEST = {
  slices: LIMITS.slices,
  classes: LIMITS.classes,
  days: LIMITS.days,
  seats: 500,
  customers: 2000,
};
const WIDEST_DENSE = { slices: 363, classes: 10, days: 400 };

type Case = [name: string, fields: object];

const on = (
  shape: Partial<Shape>,
  estimator: string | object = 'ukf',
  fields: object = {},
  cancels = false,
) => ({
  markets: [marketOfShape({ ...USUAL, ...shape }, cancels)],
  estimators: [estimator],
  ...fields,
});
const pf = (particles: number, options = {}) => ({ type: 'pf', particles, ...options });
const ukf = (options: object) => ({ type: 'ukf', ...options });
const OTHERS = ['se', 'mle', 'gamma', 'blend', 'em', 'q-forecast'];

const CORNERS: Case[] = [
  ['domestic', { markets: ['domestic'], estimators: ['ukf'] }],
  ['the least of everything', on({ slices: 1, classes: 1, days: 1, seats: 1, customers: 1 })],
  ['most seats', on({ seats: LIMITS.seats })],
  ['most seats and days', on({ seats: LIMITS.seats, days: LIMITS.days })],
  ['most customers, one seat', on({ seats: 1, customers: CROWD })],
  ['most customers and classes', on({ slices: 2, classes: LIMITS.classes, seats: 10, customers: CROWD })],
  ['1,000 seats, 96,000 customers', on({ seats: 1000, customers: 96_000 })],
  ['most seats and customers', on({ seats: LIMITS.seats, customers: CROWD })],
  ['most seats, cancellations', on({ seats: LIMITS.seats, customers: 8000 }, 'ukf', {}, true)],
  ['most customers, cancellations', on({ customers: CROWD }, 'ukf', {}, true)],
  [
    'most seats and customers, emsr-b',
    on({ seats: LIMITS.seats, customers: CROWD }, ukf({ control: 'emsr-b' })),
  ],
  ['most classes', on({ slices: 2, classes: LIMITS.classes })],
  ['most slices', on({ slices: LIMITS.slices, classes: 2, days: 400 })],
  ['most parameters', on(WIDEST)],
  ...OTHERS.map((name): Case => [`most parameters, ${name}`, on(WIDEST, name)]),
  ['4,000 parameters, pf', on(WIDEST_DENSE, pf(1000))],
  ['most parameters, rbpf', on(WIDEST, { type: 'rbpf', particles: 16 })],
  ['most parameters, thompson', on(WIDEST, ukf({ policy: 'thompson' }))],
  ['most dense parameters', on(WIDEST_DENSE, 'ukf', { covariance: 'dense' })],
  ['dense', on({}, 'ukf', { covariance: 'dense' })],
  ['logit', on({}, 'ukf', { trueModel: 'logit' })],
  ['logit, most customers', on({ customers: CROWD / 4 }, 'se', { trueModel: 'logit' })],
  ['information', on({}, ukf({ policy: 'information' }))],
  ['300,000 particles', on({}, pf(300_000))],
  ['most particles', on({ slices: 1, classes: 1 }, pf(LIMITS.particles))],
  ['rbpf, 10,000 particles', on({}, { type: 'rbpf', particles: 10_000 })],
  ['the largest pool', on({}, { type: 'gamma', pool: LIMITS.pooledMarkets })],
  ['the network connection', { networks: ['connection'], estimators: ['ukf'] }],
  ['the network hub', { networks: ['hub'], estimators: ['ukf'] }],
];

function mixedCases(count: number): Case[] {
  let state = Number(seed);
  const uniform = (): number => (state = (48_271 * (state + 1e6)) % 2_147_483_647) / 2_147_483_647;
  const upTo = (most: number): number => Math.round(most ** uniform());
  const estimators = ['ukf', 'pf', ...OTHERS];
  return Array.from({ length: count }, (_, at): Case => {
    const [slices, classes, seats, customers] = [LIMITS.slices, LIMITS.classes, LIMITS.seats, CROWD].map(
      upTo,
    );
    const shape = { slices, classes, seats, customers, days: Math.max(slices, upTo(LIMITS.days)) };
    const estimator = estimators[at % estimators.length];
    const name = `mixed: ${estimator}, ${slices} × ${classes}, ${seats} seats, ${customers} customers`;
    return [name, on(shape, estimator, {}, at % 3 === 2)];
  });
}

const backend = createWasmBackend();
const OTHER_STUDY = parseStudy({ ...on({ slices: 2, classes: 2 }), departures: 1, burnIn: 0 });

/** Other processes add to the wall time, and the compiler's threads to the CPU time, so the lesser is nearer. */
async function timeOf(study: Study): Promise<number> {
  // Otherwise it would take over the start of the study before it.
  await runSimulations(OTHER_STUDY, [0], backend);
  const started = process.cpuUsage();
  const wall = await secondsOf(() => runSimulations(study, [0], backend));
  const { user, system } = process.cpuUsage(started);
  await backend.close();
  return Math.min(wall, (user + system) / 1e6);
}

const rows: string[][] = [];
for (const [name, fields] of [...CORNERS, ...mixedCases(16)]) {
  if (!new RegExp(pattern).test(name)) continue;
  const brief = parseStudy({ ...fields, replications: 1, departures: 1, burnIn: 0 });
  const plannedFor = (departures: number): number => studySize({ ...brief, departures }).seconds;
  const departures = Math.min(
    LIMITS.departures,
    Math.max(2, Math.round(SECONDS / (plannedFor(2) - plannedFor(1)))),
  );
  const planned = plannedFor(departures);
  // A short case would mostly time the compiler, so it runs once before.
  if (planned < 1) await timeOf({ ...brief, departures: Math.ceil(departures / 2) });
  const measured = await timeOf({ ...brief, departures });
  const ratio = measured / planned;
  rows.push([
    name,
    String(departures),
    duration(planned),
    duration(measured),
    `${figure(ratio)}×`,
    ...verdict(Math.max(ratio, 1 / ratio), atMost(3, '× off')),
  ]);
}
printTable('Planned time of one simulation', [
  ['case', 'departures', 'planned', 'measured', 'measured / planned', 'target', ''],
  ...rows,
]);
