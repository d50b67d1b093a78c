import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import loadSolver from 'highs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { provideHighs } from '../../engine/control/network/highs.js';
import { SERVER_LIMITS } from '../../engine/support/limits.js';
import { planStudy } from '../../experiments/plan.js';
import { parseStudy } from '../../experiments/study.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { Isolate } from './isolate.js';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

const request = (name: string, parts: Record<string, string>) => ({
  name,
  parts: new Map(Object.entries(parts).map(([key, part]) => [key, [part]])),
  limits: SERVER_LIMITS.cloudflare,
});
const long = request('simulate', {
  market: 'domestic',
  estimator: '{type: pf, particles: 5000}',
  departures: '60',
});
const short = request('optimize', { market: 'domestic' });

test("neither the solver nor the kernels' memory outlives an operation or a simulation", async () => {
  const made: WeakRef<object>[] = [];
  const watched = (object) => (made.push(new WeakRef(object)), object);
  provideHighs(async () => watched(await loadSolver()));
  const { Memory } = WebAssembly;
  WebAssembly.Memory = function (size) {
    return watched(new Memory(size));
  };
  onTestFinished(() => void (WebAssembly.Memory = Memory));

  const isolate = new Isolate(createWasmBackend());
  const study = parseStudy(tiny);
  for (const work of [
    () => isolate.operate(request('optimize', { network: 'connection', control: 'lp' })),
    () => isolate.operate(request('simulate', { market: 'domestic', departures: '2' })),
    () => isolate.simulate(study, planStudy(study)[0]),
  ]) {
    made.length = 0;
    await work();
    expect(made.length).toBeGreaterThan(0);
    await vi.waitFor(async () => {
      await setImmediate();
      collect();
      expect(made.filter((reference) => reference.deref())).toHaveLength(0);
    }, 20_000);
  }
});

test('with a clock that stands still, a long operation lets a short one pass and hears its client go', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const isolate = new Isolate(createWasmBackend());
  const client = new AbortController();
  const outcome = isolate.operate(long, client.signal).catch((error) => error);
  await setImmediate();
  expect(JSON.parse(await isolate.operate(short)).expectedRevenue).toBeGreaterThan(0);
  client.abort();
  expect(await outcome).toMatchObject({ status: 499 });
});

test('an operation that outruns its time is stopped', async () => {
  await expect(new Isolate(createWasmBackend(), () => 0).operate(long)).rejects.toThrow(
    /stopped after .* "fareloop simulate"/,
  );
});
