import { Worker } from 'node:worker_threads';
import { expect, test, vi } from 'vitest';
import { type Backend, withWorkspace } from '../../kernels/backend.js';
import { fromRoot } from '../../test/helpers/command.js';
import { backend as alone, estimatorFor } from '../../test/helpers/estimators.js';
import { small, smallDeparture } from '../../test/helpers/markets.js';
import { Board } from './board.js';

// A helper thread runs the built files.
const { createThreadedBackend } = await import(fromRoot('dist/cli/crew/backend.js'));

/** Two clouds in turn, each of several blocks and a ragged end. */
const learn = (backend: Backend, choice: object) =>
  withWorkspace(backend, async (workspace) => {
    const filters = [];
    for (const particles of [5003, 9001])
      filters.push(await estimatorFor({ ...choice, particles }, small, workspace));
    const likelihoods = [];
    for (let departure = 0; departure < 6; departure++) {
      for (const filter of filters) {
        likelihoods.push(await filter.update(smallDeparture));
        filter.predict!();
      }
      // Time for the helpers to start.
      if (departure === 0 && backend !== alone) await new Promise((resolve) => setTimeout(resolve, 500));
    }
    return { likelihoods, estimates: filters.map(({ estimate }) => [...estimate]) };
  });

test.each([
  { type: 'pf', jitter: 0.9 },
  { type: 'pf', proposal: 'prior', resampling: 'systematic' },
  { type: 'rbpf', resampleBelow: 1 },
])('%o has the same digits on one thread, on three, and on a number that keeps changing', async (choice) => {
  const expected = await learn(alone, choice);
  let passes = 0;
  const backend = createThreadedBackend(3, () => (passes++ < 20 ? 3 : 1 + (passes % 3)));
  expect(await learn(backend, choice)).toEqual(expected);
  expect(passes).toBeGreaterThan(20);
});

const job = { kernel: 'sumMoments', blocks: 50, records: [0, 1], args: [], memory: 0 } as const;

test('a helper takes blocks while the leader is busy, and each block is done once', async () => {
  const board = new Board();
  const doneBy = new Int32Array(new SharedArrayBuffer(4 * job.blocks));
  const helper = new Worker(
    `const { workerData: { buffer, doneBy, file } } = require('node:worker_threads');
    import(file).then(({ Board }) => new Board(buffer).help(1, () => (record, block) => {
      Atomics.add(doneBy, block, 10 * record);
      Atomics.notify(doneBy, block);
    }));`,
    { eval: true, workerData: { buffer: board.buffer, doneBy, file: fromRoot('dist/cli/crew/board.js') } },
  );
  // The leader stays in its first block until the last is done.
  board.lead(
    job,
    (_, block) => void (Atomics.add(doneBy, block, 1), Atomics.wait(doneBy, job.blocks - 1, 0)),
  );
  await helper.terminate();
  expect(doneBy.filter((by) => by === 10).length).toBeGreaterThanOrEqual(job.blocks - 1);
  expect(doneBy.every((by) => by === 1 || by === 10)).toBe(true);
});

test('a block that fails is an error, and the next job runs', () => {
  const board = new Board();
  const failing = () => {
    throw new Error('out of bounds');
  };
  expect(() => board.lead(job, failing)).toThrow('the kernel sumMoments failed');
  const kernel = vi.fn();
  board.lead(job, kernel);
  expect(kernel).toHaveBeenCalledTimes(job.blocks);
});
