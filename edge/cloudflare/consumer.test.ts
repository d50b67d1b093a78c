import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseStudy } from '../../experiments/study.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { scratchFolder } from '../../test/helpers/command.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { bestDriver } from '../node/sqlite-drivers.js';
import { migrations } from '../assets.js';
import { isActive } from '../status.js';
import { RunStore } from '../store.js';
import { consume, consumeDeadLetter } from './consumer.js';
import { Isolate } from './isolate.js';
import { enqueue, LANES, requeueStalled } from './queue.js';
import { inR2, onD1, onQueue } from './storage.js';

/* The consumer on SQLite, and on a queue that keeps the rules of wrangler.toml by a clock of its own. */

const MAX_RETRIES = 3;

async function setUp(replications: number) {
  const connection = await bestDriver()(join(scratchFolder(), 'd1.db'));
  onTestFinished(connection.close);
  await connection.script(migrations.join(''));
  const state = { now: 0, computed: 0, longestQueue: 0, fault: (_service: string, _sql: string) => false };
  const check = (service: string, sql = '') => {
    if (state.fault(service, sql)) throw new Error('Network connection lost.');
  };
  vi.spyOn(console, 'error').mockImplementation(() => {});
  vi.stubGlobal(
    'setTimeout',
    (wake, milliseconds = 0) => ((state.now += milliseconds / 1000), setImmediate(wake)),
  );
  onTestFinished(() => void (vi.unstubAllGlobals(), vi.restoreAllMocks()));

  const waiting = [];
  const wasm = createWasmBackend();
  const consumer = {
    store: new RunStore(
      onD1({
        prepare: (sql) => ({ bind: (...values) => [sql, ...values] }),
        batch: async (statements) => (
          check('D1', String(statements)),
          [{ results: await connection.batch(statements) }]
        ),
      }),
    ),
    artifacts: inR2({ put: async () => check('R2') }),
    queue: onQueue({
      async sendBatch(messages) {
        check('Queues');
        for (const { body, delaySeconds = 0 } of messages)
          waiting.push({ body, attempts: 1, due: state.now + delaySeconds });
        state.longestQueue = Math.max(state.longestQueue, waiting.length);
      },
    }),
    isolate: new Isolate({ ...wasm, open: () => (state.computed++, wasm.open()) }),
    tasks: { draw: async () => [{ name: 'summary.json', content: new Uint8Array(1) }] },
    checkDatabase: async () => {},
  };
  const study = parseStudy({ ...tiny, replications });
  const run = await consumer.store.create(
    { id: 'a', study, total: replications, key: null, fingerprint: '' },
    1,
  );
  await enqueue(consumer.queue, consumer.store, run);

  async function deliverAll() {
    for (let message; (message = waiting.sort((a, b) => a.due - b.due).shift());) {
      state.now = Math.max(state.now, message.due);
      const retry = ({ delaySeconds }) =>
        waiting.push({ ...message, attempts: message.attempts + 1, due: state.now + delaySeconds });
      await (message.attempts > 1 + MAX_RETRIES ? consumeDeadLetter : consume)(consumer, {
        ...message,
        retry,
      });
    }
    state.fault = () => false;
    return consumer.store.get('a');
  }
  return { state, consumer, waiting, deliverAll };
}

test.each([
  ['D1', (service) => service === 'D1'],
  ['D1, just as a row is to be stored', (_, sql) => sql.includes('INSERT INTO simulations')],
  ['R2', (service) => service === 'R2'],
  ['D1, R2 and Queues together', () => true],
])('a run outlasts ten minutes without %s, and computes nothing twice', async (_, isDown) => {
  const { state, deliverAll } = await setUp(2);
  state.fault = (service, sql) => state.now < 600 && isDown(service, sql);
  expect(await deliverAll()).toMatchObject({ status: 'done', progress: { done: 2 } });
  expect(state.now).toBeGreaterThanOrEqual(600);
  expect(state.computed).toBe(2);
});

test('after an hour without R2 it fails in the words of R2, and is resumed from its rows', async () => {
  const { state, consumer, deliverAll } = await setUp(2);
  state.fault = (service) => service === 'R2';
  expect((await deliverAll()).error).toBe('Writing the results failed: R2: Network connection lost.');
  await enqueue(consumer.queue, consumer.store, await consumer.store.resume('a', 1));
  expect([(await deliverAll()).status, state.computed]).toEqual(['done', 2]);
});

test('a run holds few places in the queue, and copies of its messages do not multiply', async () => {
  const { state, waiting, deliverAll } = await setUp(3 * LANES + 2);
  expect(state.longestQueue).toBe(LANES);
  waiting.push(...waiting);
  const run = await deliverAll();
  expect([isActive(run), run.progress.done, state.computed]).toEqual([false, 3 * LANES + 2, 3 * LANES + 2]);
  expect(state.longestQueue).toBeLessThanOrEqual(2 * LANES);
});

test('the cron sends a silent run fewer and fewer copies, and only one copy continues a lane', async () => {
  const { state, consumer, waiting } = await setUp(4 * LANES);
  for (let minutes = 10; minutes <= 120; minutes += 10)
    await requeueStalled(consumer.queue, consumer.store, Date.now() + 60_500 * minutes);
  const copies = waiting.length / LANES;
  // The first messages, and those after about 20, 40 and 80 minutes.
  expect(copies).toBe(4);
  // At worst the queue delivers all that it holds at once, so that each copy finds its row missing.
  while (waiting.length > 0)
    await Promise.all(waiting.splice(0).map((message) => consume(consumer, message)));
  expect((await consumer.store.get('a')).status).toBe('done');
  expect(state.computed).toBe(copies * LANES + 3 * LANES);
});

test('a delivery that stored its row and could not send the next message does so at its retry', async () => {
  const { state, deliverAll } = await setUp(LANES + 1);
  state.fault = (service) => state.now < 200 && service === 'Queues';
  expect([(await deliverAll()).status, state.computed]).toEqual(['done', LANES + 1]);
});
