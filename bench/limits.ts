import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createBidPriceControl, flightsSpec } from '../engine/control/control.js';
import { rootOf } from '../engine/inference/belief/uncertainty.js';
import { historyStart } from '../engine/inference/bound/start.js';
import { hybridShape } from '../engine/inference/hybrid-only.js';
import { compileAssembly } from '../scripts/compile-kernels.js';
import { atLeast, duration, figure, printTable, verdict } from './lib/report.js';
import { bestOf, fromRoot, secondsOf } from './lib/timing.js';
import {
  BOOTSTRAP,
  demand,
  departures,
  market,
  PARTICLES,
  timeBound,
  timeEstimator,
  wasm,
} from './lib/workload.js';

/*
 * A kernel's least time is the 128-bit arithmetic instructions that its algorithm needs over the machine's peak rate,
 * or its bytes over the bandwidth, whichever is longer. Loads, stores, shuffles and scalar work count as nothing.
 */

const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
const bytes = await compileAssembly(fromRoot('bench/assembly/index.ts'), join(folder, 'bench.wasm'));
rmSync(folder, { recursive: true });
const STREAMED = 512 << 20;
const memory = new WebAssembly.Memory({ initial: STREAMED / 65536 + 1 });
const { instance } = await WebAssembly.instantiate(bytes, { env: { memory } });
const single = instance.exports as Record<string, (...values: number[]) => void>;
const doubles = new Float64Array(memory.buffer);

async function timeOf(repeats: number, work: () => unknown): Promise<number> {
  const round = (): void => {
    for (let repeat = 0; repeat < repeats; repeat++) work();
  };
  return (await bestOf(repeats > 1 ? 30 : 5, () => secondsOf(round))) / repeats;
}

const [FIRST, SECOND] = [1 << 16, 1 << 21];
doubles.fill(1, FIRST / 8, FIRST / 8 + 32);
const peak = 16e4 / (await timeOf(100, () => single.arithmetic(1e4, FIRST)));
const bandwidth = (2 * STREAMED) / (await timeOf(1, () => single.stream(FIRST, STREAMED)));
doubles.fill(0);

const rows: string[][] = [];
function add(kernel: string, seconds: number, instructions: number, moved = 0): void {
  const share = (100 * Math.max(instructions / peak, moved / bandwidth)) / seconds;
  const limit = instructions / peak > moved / bandwidth ? 'arithmetic' : 'memory';
  rows.push([kernel, duration(seconds), limit, `${share.toFixed(0)}%`, ...verdict(share, atLeast(60, '%'))]);
}

const { size, classes, slices } = demand.model;
const [STRIDE, DEPTH] = [336, 24];
const perDeparture = (counts: (cell: number, at: (typeof departures)[number]) => boolean): number =>
  departures.reduce((sum, seen) => sum + seen.open.filter((_, cell) => counts(cell, seen)).length, 0) /
  departures.length;
const open = perDeparture((cell, seen) => seen.open[cell] > 0);
const mixed = perDeparture((cell, seen) => seen.lowest[cell] > 0);
const booked = perDeparture((cell, seen) => seen.bookings[cell] > 0);

function identity(order: number, stride: number): void {
  for (let row = 0; row < order; row++) doubles[FIRST / 8 + row * (stride + 1)] = 1;
}
add(
  'rank-k update',
  await timeOf(50, () => single.rankUpdate(FIRST, size, STRIDE, SECOND, DEPTH)),
  (DEPTH * size * size) / 2,
);
identity(size, STRIDE);
add('Cholesky', await timeOf(5, () => single.cholesky(FIRST, size, STRIDE)), size ** 3 / 6);
identity(DEPTH, DEPTH);
add(
  'triangular solve',
  await timeOf(500, () => single.solveLower(FIRST, SECOND, DEPTH, STRIDE)),
  (DEPTH * DEPTH * size) / 2,
);
add('whole Kalman update', (await timeBound()).seconds, (open * size * (size + DEPTH)) / 2);

// Counted in the source, per vector: a normal draw, and a logarithm or an exponential.
const [NORMAL, TRANSCENDENTAL] = [25, 18];
add('normal draws', await timeOf(2000, () => single.drawNormals(SECOND, FIRST, size)), NORMAL * size);
// Sixteen particles share a draw.
const moveWork = (size * (NORMAL / 16 + 5) + (booked + mixed) * (TRANSCENDENTAL + 4)) / 4;
const workspace = wasm.open();
const drift = demand.drift.at(demand.state);
for (const particles of [PARTICLES, 200_000]) {
  const root = rootOf(historyStart(demand), workspace);
  const cloud = await workspace.createCloud({
    particles,
    shape: hybridShape(demand.model, 'pf'),
    key: [1, 2],
    mean: demand.state,
    root,
  });
  const [mean, variance] = [demand.state.slice(), demand.state.slice()];
  const repeats = particles === PARTICLES ? 10 : 1;
  const stored = particles > PARTICLES ? 4 * size * particles : 0;
  add(
    `moments of ${particles}`,
    await timeOf(repeats, async () => {
      await cloud.weigh();
      await cloud.moments(mean, variance);
    }),
    (particles * size * 5) / 4,
    stored,
  );
  add(
    `bootstrap move of ${particles}`,
    await timeOf(repeats, () => cloud.move(departures[0], drift, 'prior', 1)),
    particles * moveWork,
    2 * stored,
  );
}

const own = classes + 1;
const rbpf = await timeEstimator({ type: 'rbpf', particles: BOOTSTRAP.particles }, { rounds: 5 });
add(
  'rbpf departure',
  rbpf.seconds,
  (PARTICLES / 4) * (open * (own * (own + 7) + 2 * TRANSCENDENTAL) + 3 * slices * own * (own + 3)),
);
add(
  'gamma departure',
  (await timeEstimator('gamma', { rounds: 100 })).seconds,
  open * own * (own + 6) + 6 * slices * own * (own + 3),
);

const control = createBidPriceControl(demand);
control.optimize(demand.state);
const flights = await workspace.createFlights(flightsSpec(market, 1));
const passes = market.sliceEdges.slice(1).reduce((sum, closing, slice) => {
  const days = market.sliceEdges[slice] - closing;
  const sales =
    control.plan.marginalDemand.subarray(slice * classes, (slice + 1) * classes).reduce((a, b) => a + b) /
    days;
  return sum + days * (sales < 0.01 ? 1 : 2 * Math.ceil(sales / 0.5));
}, 0);
add(
  'dynamic program',
  await timeOf(50, () => flights.solve(control.plan)),
  (passes * market.capacity * 7) / 2,
);

printTable(
  `Share of the limit for 128-bit SIMD (peak ${figure(peak / 1e9)} billion instructions a second, bandwidth ${figure(bandwidth / 1e9)} GB/s)`,
  [['kernel', 'time', 'limit', 'share', 'aim', ''], ...rows],
);
