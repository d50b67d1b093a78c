import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { trafficOf } from '../../bench/lib/traffic.js';
import { sampleFlight } from '../../cli/backend-check.js';
import { flightsSpec } from '../../engine/control/control.js';
import { describeDemand } from '../../engine/model/demand/demand.js';
import { scaleMarket } from '../../engine/model/market.js';
import { LIMITS } from '../../engine/support/limits.js';
import { runSimulations } from '../../experiments/simulate.js';
import { parseStudy } from '../../experiments/study.js';
import { expectClose } from '../../test/helpers/close.js';
import { backend as wasm, openWorkspace } from '../../test/helpers/estimators.js';
import { domestic, small } from '../../test/helpers/markets.js';
import { hasSoftwareGpu } from '../../test/helpers/software-gpu.js';
import { openGpuBackend } from './backend.js';
import { Chunk } from './chunk.js';
import { Device, namesSoftware, optional, webgpuNeeds } from './device.js';
import { FlightShaders } from './flight-shaders.js';
import { LAUNCH_WORK, launchesOf } from './flight-turns.js';
import { GpuFlights } from './flights.js';
import { GpuJitter } from './jitter.js';
import { Launcher } from './launcher.js';
import { Memory } from './memory.js';
import { rowSums } from './programs/jitter.js';
import { Tensors } from './tensors.js';

/* What matters on devices and systems that the tests do not have. */

test.each([
  [true, 'microsoft', 'warp', 'microsoft-basic-render-driver', 'D3D12 driver version 10.0.26100.1'],
  [true, 'microsoft', 'warp', '', ''],
  [true, '', '', 'microsoft-basic-render-driver', ''],
  [true, 'mesa', '', 'llvmpipe-llvm-15-0-6-256-bits-', ''],
  [false, 'nvidia', 'ampere', 'nvidia-geforce-rtx-3060', 'D3D12 driver version 32.0.15.6094'],
  [false, 'apple', 'metal-3', 'apple-m2', 'Metal driver on macOS'],
])('software is %s of %s %s %s', (software, vendor, architecture, device, description) => {
  expect(namesSoftware({ vendor, architecture, device, description })).toBe(software);
});

test.each([
  ['darwin', 'macOS 26'],
  ['linux', 'glibc 2.34'],
  ['win32', 'Visual C++'],
] as const)('where webgpu does not load on %s, the remedy names %s', async (platform, need) => {
  const loading = Promise.reject(Object.assign(new Error('dlopen failed'), { code: 'ERR_DLOPEN_FAILED' }));
  await expect(optional('webgpu', loading, webgpuNeeds(platform))).rejects.toMatchObject({
    remedy: expect.stringContaining(need),
  });
});

test.each([
  [undefined, 'true'],
  ['false', 'false'],
])('with TF_FORCE_GPU_ALLOW_GROWTH at %s, tfjs-node-gpu is loaded under %s', async (before, after) => {
  vi.stubEnv('TF_FORCE_GPU_ALLOW_GROWTH', before);
  onTestFinished(() => void vi.unstubAllEnvs());
  await Tensors.open(['tfjs-node-gpu']).catch(() => {});
  expect(process.env.TF_FORCE_GPU_ALLOW_GROWTH).toBe(after);
});

test('a flight at the limits is cut into launches that leave out no turn', () => {
  const spec = { count: 1, capacity: 5000, fares: Float64Array.of(100), sliceEdges: Int32Array.of(1, 0) };
  // 100,000 customers in one day are 200,000 steps, each two passes over a thread's 78 seats.
  const launches = launchesOf('solveBidPrices', spec, Float32Array.of(100, 1e5, 0, 0, 0), 1, LAUNCH_WORK);
  expect(launches.length).toBeGreaterThan((200_000 * 2 * 78) / LAUNCH_WORK);
  expect(launches.map(([from]) => from)).toEqual([0, ...launches.slice(0, -1).map(([, to]) => to)]);
  expect(launches.at(-1)![1]).toBeGreaterThan(200_001);
});

describe.runIf(hasSoftwareGpu)('on SwiftShader', () => {
  async function openDevice() {
    const device = await Device.open();
    onTestFinished(() => device.close());
    return device;
  }

  test('flights that are cut within their days sell as whole ones do', async () => {
    const device = await openDevice();
    const shaders = new FlightShaders(device);
    // The thin one has quiet days, and the crowded one days of many steps.
    const demands = [0.1, 1.6].map((volume) => describeDemand(scaleMarket(domestic, volume)));
    const fly = async (launchWork: number) => {
      const batch = demands.map(sampleFlight);
      const flights = new GpuFlights(
        shaders,
        new Memory(device),
        flightsSpec(domestic, 2),
        1 << 28,
        launchWork,
      );
      const { launches } = await trafficOf(() => flights.fly(batch));
      return {
        launches,
        sales: batch.map(({ sales }) => sales),
        solved: await flights.solve(batch[0].plan, { daily: true }),
      };
    };
    const [whole, cut] = [await fly(LAUNCH_WORK), await fly(130)];
    expect(whole.launches).toBe(3);
    expect(cut.launches).toBeGreaterThan(300);
    expect([cut.sales, cut.solved]).toEqual([whole.sales, whole.solved]);
    const onCpu = await openWorkspace().createFlights(flightsSpec(domestic, 1));
    const { daily } = await onCpu.solve(sampleFlight(demands[0], 0).plan, { daily: true });
    expectClose(cut.solved.daily!, daily!, 0, 0.01 * domestic.classes[0].fare);
  });

  test('work of one dimension fills all 64 threads of a workgroup', async () => {
    const memory = new Memory(await openDevice());
    const launcher = await Launcher.open(memory.device);
    onTestFinished(() => launcher.close());
    const dispatch = vi.spyOn(GPUComputePassEncoder.prototype, 'dispatchWorkgroups');
    onTestFinished(() => dispatch.mockRestore());
    const [values, sums] = [memory.allocate(2, 640), memory.allocate(640)];
    memory.write(values, new Float32Array(1280).fill(1));
    await launcher.run(rowSums, sums, values, 2);
    expect(dispatch.mock.calls).toEqual([[10, 1, 1]]);
    expect(new Set(await memory.read(sums))).toEqual(new Set([2]));
  });

  test('jitter on the largest market stays within the workgroups of a launch, and keeps the means', async () => {
    const memory = new Memory(await openDevice());
    const launcher = await Launcher.open(memory.device);
    onTestFinished(() => launcher.close());
    const { slices, classes, parameters: size } = LIMITS;
    const count = 12;
    const shape = {
      slices,
      classes,
      markups: new Float64Array(classes),
      anchorWeights: new Float64Array(3 * slices),
    };
    const chunk = new Chunk(memory, count, size, count);
    const contents = {
      particles: new Float32Array(count * size).map((_, at) => 4 + Math.sin(at * at) / 2),
      logWeights: new Float64Array(count),
    };
    const meanRoots = () =>
      new Float64Array(size - 3).map((_, index) =>
        contents.logWeights.reduce(
          (sum, __, particle) => sum + Math.sqrt(contents.particles[particle * size + index]) / count,
          0,
        ),
      );
    const before = meanRoots();
    chunk.write(contents, 0, 0);
    const jitter = new GpuJitter(launcher, memory, shape, [chunk], memory.allocate(2, count, size), 1);
    await jitter.plan(new Float64Array(size).fill(4), null);
    await jitter.scatter(
      async (_, launch) => {
        const target = memory.allocate(count, size);
        await launch(target);
        chunk.particles = target;
      },
      () => [1, 2],
    );
    await chunk.read(contents, 0);
    expectClose(meanRoots(), before, 1e-3);
  });

  test('first particles whose root outgrows a buffer are drawn band by band', async () => {
    // Two particles to a chunk, and 36 of the root's 171 entries to a band. Every row is all ones.
    const backend = await openGpuBackend({ bufferBytes: 288, tensorBackends: ['wasm'] });
    onTestFinished(() => backend.close());
    const { size, hybrid } = describeDemand(small).model;
    const spec = {
      particles: 2,
      shape: hybrid!,
      key: [1, 2] as const,
      mean: new Float64Array(size).fill(50),
    };
    const drawn = async (entry: (row: number, column: number) => boolean) => {
      const root = new Float64Array(size * size).map((_, at) =>
        Number(entry(Math.floor(at / size), at % size)),
      );
      const { particles } = await (await backend.open().createCloud({ ...spec, root })).read();
      return Array.from(particles.subarray(size), (value) => value - 50);
    };
    let sum = 0;
    const sums = (await drawn((row, column) => column === row)).map((draw) => (sum += draw));
    expectClose(await drawn((row, column) => column <= row), sums, 0, 1e-4);
  });

  test('flights with cancellations are those of wasm, with one notice', async () => {
    const notify = vi.fn();
    const backend = await openGpuBackend({ notify, tensorBackends: ['wasm'] });
    onTestFinished(() => backend.close());
    const cancellation = {
      rate: Array(3).fill([0.1, 0.1, 0.1, 0.1]),
      noShow: [0.1, 0.1, 0.1, 0.1],
      refund: [1, 1, 0, 0],
    };
    const study = parseStudy({
      markets: [{ ...small, cancellation, deniedBoardingCost: 500 }],
      estimators: ['ukf'],
      replications: 2,
      departures: 3,
      burnIn: 1,
    });
    for (const index of [0, 1]) {
      const [[own], [other]] = [
        await runSimulations(study, [index], backend),
        await runSimulations(study, [index], wasm),
      ];
      expect([own.revenue, own.squaredError]).toEqual([other.revenue, other.squaredError]);
    }
    expect(notify.mock.calls).toEqual([[expect.stringMatching(/cancellations.*on the CPU/)]]);
  });
});
