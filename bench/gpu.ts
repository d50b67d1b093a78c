import { sampleCloud, sampleFlight } from '../cli/backend-check.js';
import { flightsSpec } from '../engine/control/control.js';
import { type Backend, withWorkspace } from '../kernels/backend.js';
import type { Proposal } from '../kernels/cloud.js';
import { openGpuBackend } from '../kernels/gpu/backend.js';
import { NO_DEVICE } from '../kernels/gpu/device.js';
import { findSoftwareDevice } from '../kernels/gpu/software.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { bestOf, secondsOf } from './lib/timing.js';
import { type Traffic, trafficOf } from './lib/traffic.js';
import { demand, departures, market, wasm } from './lib/workload.js';

/* Launches and bytes hold on any device. Times are this device's alone, and mean little on a software one. */

const gpu = await openGpuBackend().catch((error: Error) => {
  if (error.message !== NO_DEVICE) throw error;
  Object.assign(process.env, findSoftwareDevice());
  return openGpuBackend();
});
const MOST = Number(process.argv[2] ?? 200_000);
const { size } = demand.model;

type Measured = Traffic & { seconds: number };

async function measure(rounds: number, departure: (step: number) => Promise<void>): Promise<Measured> {
  let traffic = { launches: 0, bytes: 0 };
  let step = 0;
  const seconds = await bestOf(rounds, () =>
    secondsOf(async () => (traffic = await trafficOf(() => departure(++step)))),
  );
  return { ...traffic, seconds };
}

/** A departure at its dearest, with a resampling. It ends in a read, so the device has finished when it returns. */
function filter(backend: Backend, particles: number, proposal: Proposal): Promise<Measured> {
  return withWorkspace(backend, async (workspace) => {
    const cloud = await workspace.createCloud(sampleCloud(demand, particles, 0.1));
    const [mean, variance] = [new Float64Array(size), new Float64Array(size)];
    const drift = demand.drift.at(demand.state);
    await cloud.weigh();
    return measure(gpu.software && particles > 50_000 ? 1 : 3, async (step) => {
      await cloud.resample('multinomial', step);
      await cloud.move(departures[0], drift, proposal, step);
      const { effectiveSize } = await cloud.weigh();
      await cloud.moments(mean, variance);
      if (!(effectiveSize >= 1 && mean.every(Number.isFinite)))
        throw new Error(`${backend.name} lost its particles`);
    });
  });
}

function fly(backend: Backend, count: number): Promise<Measured> {
  return withWorkspace(backend, async (workspace) => {
    const flights = await workspace.createFlights(flightsSpec(market, count));
    const batch = Array.from({ length: count }, (_, seed) => sampleFlight(demand, seed));
    return measure(3, async () => flights.fly(batch));
  });
}

const rows = [['a departure of', 'launches', 'bytes moved', 'gpu', 'wasm, one core']];

async function compare(work: string, run: (backend: Backend) => Promise<Measured>): Promise<Measured> {
  const [own, other] = [await run(gpu), await run(wasm)];
  rows.push([work, String(own.launches), String(own.bytes), duration(own.seconds), duration(other.seconds)]);
  return own;
}

const particles = (count: number, proposal: Proposal): Promise<Measured> =>
  compare(`${count} particles, ${proposal}`, (backend) => filter(backend, count, proposal));

try {
  const one = await compare('1 flight', (backend) => fly(backend, 1));
  const batch = await compare('64 flights', (backend) => fly(backend, 64));
  await particles(1000, 'prior');
  await particles(1000, 'guided');
  const tenth = await particles(Math.ceil(MOST / 10), 'guided');
  const whole = await particles(MOST, 'guided');
  const kind = gpu.software ? 'a software device, whose times say nothing of a GPU' : 'a hardware device';
  printTable(`${gpu.device}: ${kind}; tfjs on ${gpu.tensorBackend}; ${size} parameters`, rows);

  const target = (what: string, value: number, most: number, unit: string): string[] => [
    what,
    `${figure(value)}${unit}`,
    ...verdict(value, atMost(most, unit)),
  ];
  printTable('Targets', [
    target('launches, 64 flights over 1', batch.launches / one.launches, 1, '×'),
    target(
      `bytes moved, over the size of ${MOST} particles`,
      (100 * whole.bytes) / (4 * MOST * size),
      1,
      '%',
    ),
    target('time, for ten times the particles', whole.seconds / tenth.seconds, 12, '×'),
  ]);
} finally {
  await gpu.close();
}
