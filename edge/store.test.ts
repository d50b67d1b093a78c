import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../test/helpers/command.js';
import { openSqlite } from './node/sqlite.js';
import { RunStore } from './store.js';

async function setUp(total: number) {
  const { database, close } = await openSqlite(join(scratchFolder(), 'runs.db'));
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => (vi.useRealTimers(), close()));
  const store = new RunStore(database);
  const create = (id: string) =>
    store.create({ id, study: { name: id }, total, plannedSeconds: 40, key: null, fingerprint: '' }, 1);
  await create('a');
  return { store, create };
}

const pass = (seconds: number) => vi.setSystemTime(Date.now() + 1000 * seconds);

test('the time left is the plan at first, and then follows the pace, also within a simulation', async () => {
  const { store } = await setUp(2);
  expect(await store.begin('a')).toMatchObject({ shareDone: 0, secondsLeft: 40 });
  pass(10);
  await store.noteUnderway('a', [{ index: 0, share: 0.125 }]);
  expect(await store.get('a')).toMatchObject({ shareDone: 0.125, secondsLeft: 35 });
  pass(10);
  await store.noteUnderway('a', [{ index: 0, share: 0.1875 }]);
  expect(await store.get('a')).toMatchObject({ shareDone: 0.1875, secondsLeft: 130 });
  pass(10);
  await store.record('a', [{ index: 0 }], 0.25);
  await store.noteUnderway('a', [{ index: 0, share: 0.2 }]);
  expect(await store.get('a')).toMatchObject({ shareDone: 0.25, secondsLeft: 120 });
});

test('it forgets an earlier pace within minutes', async () => {
  const { store } = await setUp(1000);
  await store.begin('a');
  for (let index = 0; index < 120; index++) {
    // A night without the server, and from the 60th on half of the workers.
    pass(index === 30 ? 30_000 : index < 60 ? 10 : 20);
    await store.record('a', [{ index }]);
  }
  expect((await store.get('a')).secondsLeft / (880 * 20)).toBeCloseTo(1, 1);
});

test('a pause of the server counts neither in the pace nor in the time spent, nor does work that it lost', async () => {
  const { store } = await setUp(2);
  const note = (share: number) => store.noteUnderway('a', [{ index: 0, share }]);
  await store.begin('a');
  // A thousandth in a second.
  for (const share of [0.01, 0.02]) {
    pass(10);
    await note(share);
  }
  pass(500);
  await store.notePause(500_000);
  pass(10);
  await note(0.03);
  expect(await store.get('a')).toMatchObject({ secondsLeft: expect.closeTo(970, -1), secondsSpent: 30 });
  pass(500);
  await store.notePause();
  await note(0);
  pass(10);
  await note(0.01);
  expect(await store.get('a')).toMatchObject({ secondsLeft: expect.closeTo(990, -1), secondsSpent: 40 });
});

test('a resumed run has spent the time of both sittings, and not that between them', async () => {
  const { store } = await setUp(2);
  await store.begin('a');
  pass(100);
  await store.record('a', [{ index: 0 }]);
  await store.end('a', { status: 'cancelled' });
  pass(5000);
  await store.resume('a', 1);
  await store.begin('a');
  pass(20);
  expect((await store.record('a', [{ index: 1 }])).secondsSpent).toBe(120);
});

test('a grown run starts with all rows that it is given, however many queries they take', async () => {
  const { store } = await setUp(2);
  const rows = Array.from({ length: 9 }, (_, at) => ({ index: 2 * at, text: `"é\\${at}`.repeat(30_000) }));
  const inherited = { from: await store.get('a'), rows, share: 0.5 };
  const grown = await store.create(
    { id: 'b', study: { name: 'b' }, total: 18, inherited, key: null, fingerprint: '' },
    2,
  );
  expect(grown).toMatchObject({ grownFrom: 'a', progress: { done: 9 }, shareDone: 0.5 });
  expect(await store.rows(grown)).toEqual(rows.map((row) => JSON.stringify(row)));
});

test('a row that comes after the end is kept, and counts once the run is resumed', async () => {
  const { store } = await setUp(3);
  await store.record('a', [{ index: 0 }]);
  const failed = await store.end('a', { status: 'failed', error: 'no luck' });
  pass(1);
  expect(await store.record('a', [{ index: 2 }])).toEqual(failed);
  const resumed = await store.resume('a', 1);
  expect([resumed.status, resumed.error, resumed.progress.done]).toEqual(['queued', undefined, 2]);
  expect(await store.missing(resumed)).toEqual([1]);
});

test('a run is not resumed into a full queue', async () => {
  const { store, create } = await setUp(3);
  await store.end('a', { status: 'cancelled' });
  await create('b');
  expect((await store.resume('a', 1)).status).toBe('cancelled');
});
