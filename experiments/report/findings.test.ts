import { expect, test } from 'vitest';
import { inventedRun } from '../../test/helpers/runs.js';
import { markup } from './drawing/html.js';
import { findingsOf } from './findings.js';
import { formatInterval } from './numbers.js';
import { arrangeRun } from './run.js';

function findings(study, changes) {
  const { summary, rows } = inventedRun(
    { markets: ['domestic'], estimators: ['mle', 'ukf'], ...study },
    changes,
  );
  return findingsOf(arrangeRun(summary, rows))
    .map((finding) => markup`${finding}`.markup.replaceAll(/<\/?b>/g, ''))
    .join('\n');
}

test('the findings name whoever is ahead in the results', () => {
  const ahead = (winner) =>
    findings({}, ({ estimator }) => (estimator === winner ? {} : { squaredError: 2, expectedRevenue: 99 }));
  expect(ahead('mle')).toContain(
    'mle has the highest efficiency, 1.00 (1.00 to 1.00), and ukf the lowest, 0.50',
  );
  expect(ahead('mle')).toMatch(
    /ukf against mle.* efficiency is significantly lower.* gap is significantly higher/,
  );
  expect(ahead('ukf')).toMatch(
    /ukf against mle.* efficiency is significantly higher.* gap is significantly lower/,
  );
});

test('a difference within the noise is not called significant', () => {
  const text = findings({}, ({ estimator, replication }) => ({
    expectedRevenue: estimator === 'ukf' ? 95.1 + (replication % 2 ? 1 : -1) : 95,
  }));
  expect(text).toContain('the expected gap does not differ significantly, a difference of −0.10 points');
});

test('one replication gives no verdict', () => {
  const text = findings({ replications: 1 }, ({ estimator }) => ({
    squaredError: estimator === 'ukf' ? 1 : 9,
  }));
  expect(text).not.toContain('significant');
  expect(text).toContain('One replication gives no intervals');
});

test('a spiral down is reported, and a steady loss is not', () => {
  const earning = (revenue) => {
    const curves = {
      every: 25,
      bound: [],
      squaredError: [],
      revenue,
      perfectRevenue: [50, 50, 50, 50],
      seatsSold: [],
    };
    return findings({}, ({ estimator }) => (estimator === 'mle' ? { curves } : {}));
  };
  expect(earning([49, 47, 46, 45])).toContain('mle loses ground: its simulated gap is 8.00 points');
  expect(earning([45, 45, 45, 45])).not.toContain('loses ground');
});

test.for([
  [{ mean: 0.2197, low: 0.187, high: 0.252 }, '0.22 (0.19 to 0.25)'],
  [{ mean: -0.0144, low: -0.0361, high: -0.0001 }, '−0.014 (−0.036 to 0.000)'],
  [{ mean: 16.64, low: null, high: null }, '16.6'],
  [null, '–'],
])('%j reads as %s', ([interval, text]) => {
  expect(formatInterval(interval)).toBe(text);
});
