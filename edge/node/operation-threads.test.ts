import { expect, onTestFinished, test } from 'vitest';
// The built file, because a thread is started by the name that it has there.
import { OperationThreads } from '../../dist/edge/node/operation-threads.js';
import { SERVER_LIMITS } from '../../engine/support/limits.js';

test('a long operation is given time by its plan, and is stopped when it outruns that', async () => {
  const plans = [];
  const threads = new OperationThreads((planned) => (plans.push(planned), planned > 0 ? 0 : Infinity));
  onTestFinished(() => threads.close());
  const parts = { market: ['domestic'], estimator: ['{type: pf, particles: 10000}'], departures: ['800'] };
  await expect(
    threads.operate({ name: 'simulate', parts: new Map(Object.entries(parts)), limits: SERVER_LIMITS.node }),
  ).rejects.toMatchObject({
    status: 422,
    message: expect.stringMatching(/stopped after .* "fareloop simulate"/),
  });
  expect(plans.at(-1)).toBeGreaterThan(2);
});
