import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SERVER_LIMITS } from '../engine/support/limits.js';
import { VERSION } from '../engine/support/version.js';
import { scratchFolder } from '../test/helpers/command.js';
import { app } from './app.js';
import { MachineStore } from './machine-store.js';
import { openSqlite } from './node/sqlite.js';
import { RunStore } from './store.js';

async function setUp() {
  const { database, close } = await openSqlite(join(scratchFolder(), 'runs.db'));
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => (vi.useRealTimers(), close()));
  const [store, machines] = [new RunStore(database), new MachineStore(database)];
  const submit = (id: string, { total = 4, simulationBytes = 1e8, pastLimits = true } = {}) => {
    const placement = { simulationBytes, pastLimits, needsMachine: pastLimits };
    return store.create({ id, study: { name: id }, total, placement, key: null, fingerprint: '' }, 9);
  };
  const claims = (name: string, offer = {}) =>
    machines.report(name, {
      name,
      backends: [],
      threads: 2,
      simulationBytes: 1e9,
      leaseSeconds: 30,
      ...offer,
    });
  const report = async (name: string, offer = {}) => (await claims(name, offer)).map(({ id }) => id).join();
  return { store, machines, submit, claims, report };
}

const pass = (seconds: number) => vi.setSystemTime(Date.now() + 1000 * seconds);

test('a machine takes the oldest run that needs one and fits it, and no other machine gets that run', async () => {
  const { submit, report } = await setUp();
  await submit('small', { pastLimits: false });
  await submit('huge', { simulationBytes: 2e9 });
  for (const id of ['a', 'b']) await submit(id);
  expect([await report('one'), await report('one'), await report('two'), await report('three')]).toEqual([
    'a',
    'a',
    'b',
    '',
  ]);
  expect(await report('large', { simulationBytes: 2e9 })).toBe('huge');
});

test('it takes another when it has a thread to spare, unless a machine without work could', async () => {
  const { store, machines, submit, report } = await setUp();
  await submit('a', { total: 2 });
  await report('one');
  await report('two');
  await submit('b');
  await store.record('a', [{ index: 0 }]);
  expect(await report('one')).toBe('a');
  await machines.leave('two');
  expect(await report('one')).toBe('a,b');
});

test('a claim holds for its lease after each report, and then goes to another', async () => {
  const { store, submit, claims, report } = await setUp();
  await submit('a');
  const seen = [];
  for (const name of ['one', 'two', 'one', 'two', 'two']) {
    seen.push(await report(name));
    pass(14);
  }
  expect(seen).toEqual(['a', '', 'a', '', '']);
  expect([await claims('two'), await claims('one')]).toEqual([[{ id: 'a', lapses: 1 }], []]);
  // Nothing was computed in all that time.
  expect((await store.get('a')).secondsSpent).toBe(0);
  await store.record('a', [{ index: 0 }]);
  expect(await claims('two')).toEqual([{ id: 'a', lapses: 0 }]);
});

test('a run that outlives six machines without a new row fails, and can be resumed', async () => {
  const { store, machines, submit } = await setUp();
  await submit('a');
  async function newMachine() {
    pass(31);
    const offer = {
      name: 'any',
      backends: [],
      threads: 1,
      simulationBytes: 1e9,
      leaseSeconds: 30,
      underway: [],
    };
    const init = { method: 'PUT', body: JSON.stringify({ version: VERSION, ...offer }) };
    const host = { store, machines, limits: SERVER_LIMITS.node, local: true };
    return (await (await app.request(`http://localhost/v1/machines/${Date.now()}`, init, host)).json()).runs;
  }
  for (let count = 0; count < 6; count++) expect(await newMachine()).toEqual(['a']);
  expect([await newMachine(), (await store.get('a')).error]).toEqual([
    [],
    expect.stringMatching(/^6 machines/),
  ]);
  await store.resume('a', 1);
  expect(await newMachine()).toEqual(['a']);
});

test('after the server was away, a machine keeps its run although another reports first', async () => {
  const { submit, report } = await setUp();
  await submit('a');
  await report('one');
  await report('two');
  pass(600);
  expect([await report('two'), await report('one')]).toEqual(['', 'a']);
});

test('a machine whose workers have gone takes no run, and loses its own', async () => {
  const { machines, submit, report } = await setUp();
  await submit('a');
  expect([await report('one', { threads: 0 }), await machines.countStranded()]).toEqual(['', 1]);
  await report('one');
  for (const seconds of [20, 20]) {
    pass(seconds);
    await report('one', { threads: 0 });
  }
  expect(await report('two')).toBe('a');
});

test('a machine is listed for an hour, and once however often it has been started', async () => {
  const { machines, report } = await setUp();
  await report('before', { name: 'gpu' });
  pass(60);
  await report('after', { name: 'gpu' });
  expect(await machines.list()).toMatchObject([{ name: 'gpu', state: 'idle' }]);
  pass(3599);
  expect(await machines.list()).toMatchObject([{ name: 'gpu', state: 'away' }]);
  pass(2);
  expect(await machines.list()).toEqual([]);
});

test('runs within its limits follow a server that is started without threads, and with them again', async () => {
  const { store, machines, submit } = await setUp();
  await submit('small', { pastLimits: false });
  await submit('large');
  const forMachines = async () =>
    (await store.active()).filter((run) => run.needsMachine).map(({ id }) => id);
  await machines.reassignRuns(false);
  expect(await forMachines()).toEqual(['small', 'large']);
  await machines.reassignRuns(true);
  expect(await forMachines()).toEqual(['large']);
});
