import { describe, expect, onTestFinished, test } from 'vitest';
import { trafficOf } from '../../bench/lib/traffic.js';
import { sampleCloud, sampleFlight } from '../../cli/backend-check.js';
import { flightsSpec } from '../../engine/control/control.js';
import { describeDemand } from '../../engine/model/demand/demand.js';
import { scaleMarket } from '../../engine/model/market.js';
import { expectClose } from '../../test/helpers/close.js';
import { openWorkspace } from '../../test/helpers/estimators.js';
import { expectProportional, useBackend } from '../../test/helpers/gpu-clouds.js';
import { domestic, small, smallDeparture } from '../../test/helpers/markets.js';
import { hasSoftwareGpu } from '../../test/helpers/software-gpu.js';
import { describeConformance } from '../../test/suites/conformance.js';
import { jitterSumsConformance } from '../../test/suites/conformance/jitter.js';
import { weigh } from '../../test/suites/conformance/small-cloud.js';
import { openGpuBackend } from './backend.js';
import { Device } from './device.js';
import { FlightShaders } from './flight-shaders.js';
import { GpuFlights } from './flights.js';
import { Memory } from './memory.js';

const demand = describeDemand(small);
const { size } = demand.model;

describe.runIf(hasSoftwareGpu)('on SwiftShader', () => {
  describeConformance('gpu', openGpuBackend);

  describe('across chunks', () => {
    const open = useBackend({ bufferBytes: 500_000 });
    test('resampling is proportional', () => expectProportional(open(), 30_001));
    jitterSumsConformance((spec) => open().createCloud(spec), 1e-4);

    test('a batch that outgrows a buffer sells as its flights do alone', async () => {
      const thronged = describeDemand(scaleMarket(small, 300));
      const batch = () => [thronged, thronged, thronged, ...Array(70).fill(demand)].map(sampleFlight);
      const [together, alone] = [batch(), batch()];
      for (const flight of [...together, ...alone])
        Object.assign(flight, { plan: alone[3].plan, trueOffers: null });
      const flights = await open().createFlights(flightsSpec(small, together.length));
      expect((await trafficOf(() => flights.fly(together))).launches).toBeGreaterThanOrEqual(9);
      for (const flight of alone) await flights.fly([flight]);
      expect(together.map(({ sales }) => sales)).toEqual(alone.map(({ sales }) => sales));
    });
  });

  describe('beyond conformance', () => {
    const open = useBackend();

    test.each(['prior', 'guided'] as const)(
      'particles whose rates overflow leave the %s filter sound',
      async (proposal) => {
        const spec = sampleCloud(demand, 500, 0.1);
        const cloud = await open().createCloud({
          ...spec,
          shape: { ...spec.shape, markups: Float64Array.of(9, 0, -0.5, -0.9) },
        });
        const sd = demand.state.map((value, index) => (index >= size - 3 ? 200 : value));
        for (const step of [1, 2, 3]) {
          await cloud.move(smallDeparture, { sd, factors: [] }, proposal, step);
          const { mean, variance, effectiveSize } = await weigh(cloud);
          expect(
            [...mean, ...variance, effectiveSize].filter((value) => !(value >= 0 && value < 1e6)),
          ).toEqual([]);
        }
        expect((await cloud.read()).particles.every(Number.isFinite)).toBe(true);
      },
    );

    test('a mixed batch sells as on wasm, seat for seat', async () => {
      const crowded = describeDemand(scaleMarket(domestic, 1.6));
      const spec = flightsSpec(domestic, 6);
      const { bidPrices } = await (
        await openWorkspace().createFlights(spec)
      ).solve(sampleFlight(crowded, 0).plan);
      const [own, other] = await Promise.all(
        [open(), openWorkspace()].map(async (workspace) => {
          const batch = [1, 2, 3, 4, 5, 6].map((seed) => {
            const flight = sampleFlight(crowded, seed);
            return seed % 2
              ? flight
              : { ...flight, plan: { ...flight.plan, bidPrices: bidPrices.map((price) => 0.8 * price) } };
          });
          await (await workspace.createFlights(spec)).fly(batch);
          return batch.map(({ sales }) => sales);
        }),
      );
      for (const [at, sales] of own.entries()) {
        expect([sales.bookings, sales.revenue]).toEqual([other[at].bookings, other[at].revenue]);
        expectClose(sales.open, other[at].open, 0, 1e-5);
        expectClose([sales.expectedRevenue], [other[at].expectedRevenue], 1e-4);
      }
    });

    test('launches do not grow with the flights, nor bytes with the particles', async () => {
      const workspace = open();
      const launches = async (count: number) => {
        const flights = await workspace.createFlights(flightsSpec(small, count));
        const batch = Array.from({ length: count }, (_, seed) => sampleFlight(demand, seed));
        return (await trafficOf(() => flights.fly(batch))).launches;
      };
      expect([await launches(1), await launches(100)]).toEqual([3, 3]);
      const bytes = async (count: number, jitter: number) => {
        const cloud = await workspace.createCloud({ ...sampleCloud(demand, count, 0.1), jitter });
        const { bytes: moved } = await trafficOf(async () => {
          await cloud.move(smallDeparture, demand.drift.at(demand.state), 'guided', 1);
          await weigh(cloud);
          await cloud.resample('multinomial', 1);
        });
        return moved;
      };
      for (const jitter of [0, 0.9]) {
        const few = await bytes(200, jitter);
        expect(few).toBeGreaterThan(0);
        expect(await bytes(4000, jitter)).toBeLessThan(1.5 * few);
      }
    });

    test('a second backend is refused', () => expect(openGpuBackend()).rejects.toThrow('open already'));
  });

  describe('with the weights on the wasm backend of tfjs', () => {
    const open = useBackend({ tensorBackends: ['tfjs-node', 'wasm'], bufferBytes: 50_000 });

    test('resampling is proportional across chunks', () => expectProportional(open(), 10_001));

    test('and so it is without the search kernel, which native TensorFlow lacks', async () => {
      const tf = await import('@tensorflow/tfjs-core');
      const kernel = tf.getKernel('SearchSorted', 'wasm');
      tf.unregisterKernel('SearchSorted', 'wasm');
      onTestFinished(() => tf.registerKernel(kernel));
      await expectProportional(open(), 10_001);
      expect(tf.memory().numTensors).toBe(0);
    });
  });

  test('the wide workgroups of a hardware device sell as the narrow ones do', async () => {
    const device = await Device.open();
    onTestFinished(() => device.close());
    const crowded = describeDemand(scaleMarket(domestic, 1.6));
    const salesOf = async (software: boolean) => {
      const shaders = new FlightShaders(Object.create(device, { software: { value: software } }));
      const batch = [1, 2].map((seed) => sampleFlight(crowded, seed));
      await new GpuFlights(shaders, new Memory(device), flightsSpec(domestic, 2), device.bufferBytes).fly(
        batch,
      );
      return batch.map(({ sales }) => sales);
    };
    expect(await salesOf(false)).toEqual(await salesOf(true));
  });

  test.each([
    ['was lost', (memory: Memory) => memory.device.gpu.destroy()],
    ['reports an error', (memory: Memory) => memory.allocate(2 ** 40)],
  ])('a device that %s gives an error, never zeros', async (message, spoil) => {
    const device = await Device.open();
    onTestFinished(() => device.close());
    const memory = new Memory(device);
    const array = memory.allocate(4);
    spoil(memory);
    await expect(memory.read(array)).rejects.toThrow(message);
    await expect(memory.read(array)).rejects.toThrow(message);
  });
});
