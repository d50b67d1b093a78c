import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runSimulations } from '../../experiments/simulate.js';
import { parseStudy } from '../../experiments/study.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { fromRoot, scratchFolder } from '../../test/helpers/command.js';
import { Hosts, until } from '../../test/helpers/edge/hosts.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { findProgram } from '../../test/helpers/programs.js';
import { DATABASE_FORMAT } from '../database.js';
import { MachineStore } from '../machine-store.js';
import { isActive } from '../status.js';
import { RunStore } from '../store.js';
import { STUDY_TASKS } from '../tasks/tasks.js';
import { inFolder } from './artifact-files.js';
import { Backlog } from './backlog.js';
import { ownLedger } from './ledger.js';
import { localRunner } from './local-runner.js';
import { RedisRunner } from './redis-runner.js';
import { connectRedis } from './redis.js';
import { openSqlite } from './sqlite.js';
import { startWorker } from './worker.js';

const backend = createWasmBackend();
const study = parseStudy(tiny);
const quiet = () => {};

/** Real storage, and a compute whose second simulation fails as often as it is told to. */
async function setUp(failures: number) {
  const hosts = new Hosts();
  const sqlite = await openSqlite(join(hosts.folder, 'runs.db'));
  onTestFinished(() => hosts.close().then(sqlite.close));
  const store = new RunStore(sqlite.database);
  await store.create({ id: 'a', study, total: 2, key: null, fingerprint: '' }, 1);
  const compute = {
    lanes: 1,
    batchSize: 1,
    calls: 0,
    asked: [],
    backends: async () => [],
    forget() {},
    async run(given, indices) {
      compute.asked.push(...indices);
      if (indices.includes(1) && ++compute.calls <= failures) throw new Error('the matrix is singular');
      return runSimulations(given, indices, backend);
    },
  };
  const services = { store, artifacts: inFolder(hosts.folder), tasks: { ...STUDY_TASKS } };
  async function outcome(runner, log = quiet) {
    const backlog = new Backlog(ownLedger(services), runner, log);
    await until('the run to end', async () => !isActive(await store.get('a'))).finally(() => backlog.close());
    return store.get('a');
  }
  return { hosts, services, compute, outcome };
}

const RUNNERS = [
  { name: 'on this machine', open: async ({ compute }) => localRunner(compute) },
  {
    name: 'through Redis',
    skip: !findProgram('redis-server'),
    async open({ hosts, compute }) {
      const { url } = await hosts.redis();
      const [redis, worker] = await Promise.all([
        connectRedis(url, {}, quiet),
        startWorker(url, compute, quiet),
      ]);
      const runner = new RedisRunner(redis, 'server');
      onTestFinished(() => Promise.all([runner.close(), worker.close()]));
      return runner;
    },
  },
];

for (const { name, skip, open } of RUNNERS) {
  describe.skipIf(skip)(`a simulation ${name}`, () => {
    test('is tried again after a failure', async () => {
      const setting = await setUp(2);
      expect(await setting.outcome(await open(setting))).toMatchObject({
        status: 'done',
        progress: { done: 2 },
      });
    });

    test('fails its run with the reason when it keeps failing', async () => {
      const setting = await setUp(Infinity);
      expect(await setting.outcome(await open(setting))).toMatchObject({
        status: 'failed',
        error: 'Simulating ukf on small (volume medium, replication 1) failed: the matrix is singular',
      });
      expect(setting.compute.calls).toBe(3);
    });

    test('that has failed its run is all that is computed when the run is resumed', async () => {
      const setting = await setUp(3);
      const runner = await open(setting);
      expect(await setting.outcome(runner)).toMatchObject({ status: 'failed', progress: { done: 1 } });
      await setting.services.store.resume('a', 1);
      expect(await setting.outcome(runner)).toMatchObject({ status: 'done', progress: { done: 2 } });
      expect(setting.compute.asked).toEqual([0, 1, 1, 1, 1]);
    });
  });
}

test('a backlog tells its ledger of the time before its start, and of a sleep of the process', async () => {
  const { services } = await setUp(0);
  const notePause = vi.spyOn(services.store, 'notePause');
  const advance = vi.fn(() => true);
  const backlog = new Backlog(ownLedger(services), { batchSize: 1, advance }, quiet);
  onTestFinished(() => (vi.useRealTimers(), backlog.close()));
  await until('two rounds', () => advance.mock.calls.length > 1);
  expect(notePause.mock.calls[0]).toEqual([undefined]);
  vi.setSystemTime(Date.now() + 20_000);
  await until('the sleep to be noted', () => notePause.mock.calls.some(([gap]) => gap >= 20_000));
});

// Format 1 is in server.test.ts.
test.each(Array.from({ length: DATABASE_FORMAT - 1 }, (_, at) => at + 2))(
  'a data folder of format %i has its runs, and each unfinished one goes on from its row',
  async (format) => {
    const folder = scratchFolder();
    cpSync(fromRoot(`test/fixtures/server-v${format}`), folder, { recursive: true });
    const { database, close } = await openSqlite(join(folder, 'runs.db'));
    const [store, artifacts] = [new RunStore(database), inFolder(join(folder, 'artifacts'))];
    const [interrupted, broken, stopped, finished, claimed] = (await store.list(9)).runs;
    expect([broken.error, stopped.status]).toEqual(['the matrix is singular', 'cancelled']);
    for (const { id } of [broken, stopped]) await store.resume(id, 9);

    const run = (given, indices) => runSimulations(given, indices, backend);
    const runner = localRunner({ lanes: 1, batchSize: 1, run, forget() {} });
    const backlog = new Backlog(ownLedger({ store, artifacts, tasks: STUDY_TASKS }), runner, quiet);
    onTestFinished(() => backlog.close().then(close));
    await until('the runs to end', async () =>
      (await store.active()).every(({ needsMachine }) => needsMachine),
    );
    const summaryOf = async ({ id }) => new Response(await artifacts.get(id, 'summary.json')).json();
    expect((await summaryOf(finished)).provenance).toMatchObject({
      simulations: 2,
      device: `format ${format}`,
    });
    for (const unfinished of [interrupted, broken, stopped])
      expect(await summaryOf(unfinished)).toMatchObject({
        study: { covariance: 'auto' },
        provenance: { simulations: 2, device: expect.stringContaining(`format ${format} + `) },
      });

    const offer = { name: 'next', backends: [], threads: 1, simulationBytes: 1e9, leaseSeconds: 30 };
    const held = await new MachineStore(database).report('next', offer);
    expect(held).toEqual(format < 3 ? [] : [{ id: claimed.id, lapses: 1 }]);
  },
);

test('a full disk delays a run, with a warning, and loses nothing', async () => {
  const { services, compute, outcome } = await setUp(0);
  const { put } = services.artifacts;
  services.artifacts.put = () =>
    Promise.reject(Object.assign(new Error('ENOSPC: no space left'), { syscall: 'write' }));
  const warnings = [];
  const run = await outcome(localRunner(compute), (warning) => {
    warnings.push(warning);
    services.artifacts.put = put;
  });
  expect([run.status, compute.calls, warnings]).toEqual([
    'done',
    1,
    ['warning: ENOSPC: no space left; trying again'],
  ]);
});

test('a report that cannot be drawn fails its run with the reason', async () => {
  const { services, compute, outcome } = await setUp(0);
  services.tasks.draw = () => Promise.reject(new Error('out of ink'));
  expect((await outcome(localRunner(compute))).error).toBe('Writing the results failed: out of ink');
});

test('a row counts once however often it comes, and not at all after the end', async () => {
  const { store } = (await setUp(0)).services;
  const [first, second] = await runSimulations(study, [0, 1], backend);
  await Promise.all([store.record('a', [first, first]), store.record('a', [first])]);
  const run = await store.get('a');
  expect([run.progress.done, await store.missing(run)]).toEqual([1, [1]]);
  await store.end('a', { status: 'cancelled' });
  await store.record('a', [second]);
  expect(await store.end('a', { status: 'done', artifacts: [] })).toMatchObject({
    status: 'cancelled',
    progress: { done: 1 },
  });
});
