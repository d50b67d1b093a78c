import { expect, test } from 'vitest';
import { takeOver } from '../../bench/lib/airline/takeover.js';

const TIMING = { seed: 5, history: 120, every: 56, refit: 56, scored: 126 };

test('from four months of a plain export, a busy airline earns more than under its own fixed limits', async () => {
  const { own, fareloop, truth } = await takeOver({ ...TIMING, own: 'limits', infer: true });
  expect(fareloop.revenue).toBeGreaterThan(own.revenue);
  expect(fareloop.revenue).toBeLessThan(1.01 * truth.revenue);
});

test('without any availability, the controls stay near what the history shows, and lose little', async () => {
  const { own, fareloop } = await takeOver({ ...TIMING, own: 'ladder', infer: false });
  expect(fareloop.revenue).toBeGreaterThan(0.98 * own.revenue);
});
