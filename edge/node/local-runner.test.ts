import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { localRunner } from './local-runner.js';

test("a simulation that needs more than a lane's memory waits for the others, and is computed alone", async () => {
  const batches = new Map(
    [1, 1, 9, 9, 1, 1].map((bytes, index) => [index, { indices: [index], seconds: 1, bytes }]),
  );
  const backlog = {
    runs: new Map([['a', { batches, ended: new AbortController() }]]),
    attempt: (_run, _indices, work) => work(),
    begin() {},
    record: ({ batch }) => batches.delete(batch.indices[0]),
  };
  const underway = new Map<number, () => void>();
  const run = (_study, [index]) => new Promise((finish) => underway.set(index, finish));
  localRunner({ lanes: 3, run }, 5).advance(backlog);

  const seen = [];
  for (const [index, finish] of underway) {
    seen.push([...underway.keys()]);
    underway.delete(index);
    finish();
    await setImmediate();
  }
  expect(seen).toEqual([[0, 1], [1], [2], [3], [4, 5], [5]]);
});
