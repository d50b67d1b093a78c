import { expect, test } from 'vitest';
import { small } from '../test/helpers/markets.js';
import { simulatedRun } from '../test/helpers/runs.js';
import { widthOf } from './statistics/intervals.js';
import { measured } from './statistics/measures.js';
import { samplesOf } from './statistics/samples.js';

test.for([0.6, 1.6])(
  'at volume %d the expected gap agrees with the simulated one, and is sharper',
  async (factor) => {
    const { summary, rows } = await simulatedRun({
      markets: ['domestic'],
      volumes: { only: factor },
      estimators: ['gamma', 'independent'],
      replications: 100,
      departures: 12,
      burnIn: 2,
    });
    for (const [{ cells }] of samplesOf(rows)) {
      const excessLoss = measured(cells, (row) => [
        100 * (row.perfectRevenue - row.revenue - (row.perfectExpectedRevenue - row.expectedRevenue)),
        row.perfectExpectedRevenue,
      ])!;
      // The width of a 95% interval is four standard errors.
      expect(Math.abs(excessLoss.mean)).toBeLessThan(widthOf(excessLoss)!);
      expect(widthOf(excessLoss)).toBeLessThan(1);
    }
    const [gamma] = summary.results;
    expect(widthOf(gamma.revenueGapPercent!)).toBeGreaterThan(2 * widthOf(gamma.expectedRevenueGapPercent!)!);
  },
);

test('in the closed loop, the likelihood is highest at the true drift', async () => {
  const { summary } = await simulatedRun({
    markets: [small],
    estimators: ['ukf'],
    sweep: { setting: 'assumedDrift', values: [1, 0.2, 5] },
    replications: 6,
    departures: 200,
  });
  const differences = summary.differences.filter(
    ({ market, volume }) => market === 'all' && volume === 'all',
  );
  expect(differences.map(({ logLikelihood }) => logLikelihood!.high! < 0)).toEqual([true, true]);
});
