import { EventEmitter, once } from 'node:events';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { attach } from '../../../edge/node/attach.js';
import { RemoteServer } from '../../../edge/node/remote-server.js';
import { VERSION } from '../../../engine/support/version.js';
import { runSimulations } from '../../../experiments/simulate.js';
import { parseStudy } from '../../../experiments/study.js';
import { summarize } from '../../../experiments/summary.js';
import { createWasmBackend } from '../../../kernels/wasm/backend.js';
import { readinessWith } from '../../helpers/edge/client.js';
import { until } from '../../helpers/edge/hosts.js';
import { startRelay } from '../../helpers/edge/relay.js';
import { pastWorker } from '../../helpers/edge/studies.js';
import { expectProblem, type Subject } from './subject.js';

const study = parseStudy(pastWorker);
const BACKENDS = [{ name: 'wasm', device: 'for tests' }];

/** Computed once for all hosts. edge/node/attach.long.test.ts has machines that compute. */
let computed: Promise<object[]> | undefined;
async function computeRows() {
  const [backend, rows] = [createWasmBackend(), []];
  for (const index of [0, 1, 2]) rows.push(...(await runSimulations(study, [index], backend)));
  return rows;
}

/** The server must have had no machine yet, and be unable to compute `pastWorker`. */
export function machinesContract(subject: Subject) {
  let rows;
  beforeAll(async () => void (rows = await (computed ??= computeRows())));

  /** A machine in this process, which finishes a simulation when the test allows it. */
  async function lend(name: string, { url = subject.api.url, leaseSeconds = 5, failure = '' } = {}) {
    const events = new EventEmitter();
    const machine = {
      asked: [],
      forgotten: 0,
      allowed: 0,
      allow: (count = Infinity) => events.emit('allow', (machine.allowed += count)),
    };
    async function run(_study, indices, signal, onProgress) {
      if (failure) throw new Error(failure);
      machine.asked.push(...indices);
      onProgress(0.5);
      while (machine.allowed === 0) await once(events, 'allow', { signal });
      machine.allowed--;
      return indices.map((index) => rows[index]);
    }
    const { close } = await attach({
      server: new RemoteServer(new URL(url), subject.token),
      name,
      computeOn: {
        lanes: 1,
        batchSize: 1,
        run,
        backends: async () => BACKENDS,
        forget: () => machine.forgotten++,
      },
      leaseSeconds,
      log() {},
    });
    onTestFinished(close);
    return Object.assign(machine, { close });
  }

  const offer = {
    version: VERSION,
    name: 'by hand',
    backends: [],
    threads: 0,
    leaseSeconds: 2,
    underway: [],
  };
  const report = (changes: object) =>
    subject.api.send('/v1/machines/by-hand', {
      method: 'PUT',
      body: JSON.stringify({ ...offer, ...changes }),
    });
  const deliver = (id: string, changes: object) =>
    subject.api.post(`/v1/machines/by-hand/runs/${id}/simulations`, { version: VERSION, ...changes });

  async function expectWhole(id: string) {
    expect((await subject.api.summary(id)).results).toEqual(summarize(study, rows, 0).results);
    expect((await subject.api.run(id)).progress).toEqual({ done: 3, total: 3 });
  }

  describe('a study that the server cannot compute', () => {
    test('is refused, with the advice to attach, until a machine of this version fits it', async () => {
      const start = () => subject.api.post('/v1/runs', pastWorker);
      await expectProblem(report({ version: '0.0.1', threads: 'many' }), 409, /0\.0\.1.*attach with/);
      await expectProblem(start(), 422, /"fareloop attach" would take/);
      expect(await (await report({ simulationBytes: 5e6 })).json()).toEqual({ runs: [] });
      await expectProblem(start(), 422, /at most 5 MB.*more memory/);
      await subject.api.send('/v1/machines/by-hand', { method: 'DELETE' });
    });

    test('is computed by a machine, with progress, partial results, cancel and resume as for any run', async () => {
      const { api } = subject;
      const machine = await lend('first');
      expect(await (await api.post('/v1/sizes', pastWorker)).json()).toMatchObject({ needsMachine: true });
      const id = await api.start(pastWorker);
      const underway = await api.when(id, ({ shareDone }) => shareDone > 0);
      expect(underway).toMatchObject({
        status: 'running',
        machine: 'first',
        shareDone: expect.closeTo(1 / 6),
      });
      const shown = { state: 'computing', backends: BACKENDS, threads: 1 };
      expect((await api.get('/v1/catalog')).machines).toMatchObject([
        { state: 'away' },
        { name: 'first', ...shown },
      ]);
      const { machines } = await readinessWith(api);
      expect([machines[1], 'name' in machines[1]]).toMatchObject([shown, false]);
      await expectProblem(api.post(`/v1/runs/${id}/grow`, { replications: 4 }), 409, /running/);

      machine.allow(1);
      await api.when(id, ({ progress }) => progress.done === 1);
      expect(await api.get(`/v1/runs/${id}/results`)).toMatchObject({
        partial: true,
        provenance: { simulations: 1 },
      });
      await api.post(`/v1/runs/${id}/cancel`);
      await until('the machine to drop the run', () => machine.forgotten === 1);

      await api.post(`/v1/runs/${id}/resume`);
      machine.allow();
      expect(await (await api.send(`/v1/runs/${id}/events`)).text()).toContain('"status":"done"');
      await expectWhole(id);
      expect(machine.asked).toEqual([0, 1, 1, 2]);
    });

    test('waits while its machine is away, and keeps rows that come twice or late, but no others', async () => {
      const { api } = subject;
      const id = await api.start(pastWorker);
      expect((await readinessWith(api, 'machines')).causes[0].message).toMatch(/waiting.*fareloop attach/);
      await expectProblem(deliver(id, { rows: [rows[1]], version: '0.0.1' }), 409, /0\.0\.1/);
      for (const change of [{ index: 0 }, { index: 3 }, { estimator: 'other' }])
        await expectProblem(deliver(id, { rows: [{ ...rows[1], ...change }] }), 422, /is not simulation/);
      for (const given of [[rows[1], rows[1]], [rows[1]]]) await deliver(id, { rows: given });
      expect((await api.run(id)).progress.done).toBe(1);

      const machine = await lend('first');
      machine.allow();
      await expectWhole(id);
      expect(machine.asked).toEqual([0, 2]);
      for (const run of [id, 'deleted']) expect((await deliver(run, { rows })).status).toBe(204);
      await expectWhole(id);
    });

    test('goes on with another machine when its own is cut off, whose row still counts', async () => {
      const { api } = subject;
      const relay = await startRelay(api.url);
      const first = await lend('first', { url: relay.url, leaseSeconds: 2 });
      const id = await api.start(pastWorker);
      await until('the first to compute', () => first.asked.length > 0);
      relay.cut();
      first.allow(1);
      const second = await lend('second', { leaseSeconds: 30 });
      await until('the second to compute', () => second.asked.length > 0);

      relay.target = api.url;
      await until('the first to drop the run', () => first.forgotten === 1);
      expect(await api.when(id, ({ progress }) => progress.done === 1)).toMatchObject({ machine: 'second' });
      await second.close();
      expect((await api.run(id)).machine).not.toBe('second');
      first.allow();
      await expectWhole(id);
    });

    test('fails with the reason and the machine, when a simulation keeps throwing there', async () => {
      await lend('broken', { failure: 'the device was lost' });
      expect((await subject.api.ended(await subject.api.start(pastWorker))).error).toMatch(
        /^Simulating pf on domestic .* the device was lost \(on broken\)$/,
      );
    });
  });
}
