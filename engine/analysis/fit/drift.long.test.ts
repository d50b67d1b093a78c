import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { backend } from '../../../test/helpers/estimators.js';
import { drawHistory } from '../../../test/helpers/histories.js';
import { small } from '../../../test/helpers/markets.js';
import type { Departure } from '../../files/history/history.js';
import { toVector } from '../../model/block.js';
import type { Market } from '../../model/market-fields.js';
import { parseEstimator } from '../../parts/table.js';
import { sum } from '../../support/sum.js';
import { estimateHistory } from '../estimate/estimate.js';
import { fitMarket } from './fit.js';

const fit = (departures: Departure[], like: Market) =>
  fitMarket(departures, like, { name: 'fitted', referenceFare: like.referenceFare }, backend);
const ukf = parseEstimator('ukf');

/** Twenty bookings a cell, moving by `drift` of their level, half of that together with the class. */
function drifting(drift: number, seed: number) {
  const demand = { ...small.demand, independent: Array(6).fill([20, 20, 20, 20]), volume: Array(6).fill(0) };
  const like = { ...small, sliceEdges: [6, 5, 4, 3, 2, 1, 0], demand };
  const levels = Array(24).fill(1);
  const shared: number[] = [];
  function factor(_day: number, cell: number, random) {
    if (cell < 4) shared[cell] = random.normal();
    return (levels[cell] *= 1 + drift * Math.SQRT1_2 * (shared[cell % 4] + random.normal()));
  }
  const departures = drawHistory(like, { length: 150, seed, factor });
  return { like, departures, truth: levels.map((level) => 20 * level) };
}

test.each([0.02, 0.06])(
  'it recovers a drift of %s, its correlation, and intervals that cover',
  async (drift) => {
    const found = { drift: [] as number[], shared: [] as number[], covered: [] as number[] };
    for (let seed = 1; seed <= 15; seed++) {
      const { like, departures, truth } = drifting(drift, seed);
      const { market } = await fit(departures, like);
      const { estimate, sd } = await estimateHistory({ departures, notices: [] }, market, ukf, backend);
      found.drift.push(sum(market.driftSd.independent.flat()) / sum(market.demand.independent.flat()));
      found.shared.push(market.driftCorrelation?.class ?? 0);
      found.covered.push(
        ...truth.map(
          (level, cell) => +(Math.abs(level - toVector(estimate)[cell]) <= 1.96 * toVector(sd!)[cell]),
        ),
      );
    }
    const mean = (values: number[]) => sum(values) / values.length;

    expectClose([mean(found.drift)], [drift], 0.15);
    expectClose([mean(found.shared)], [0.5], 0, 0.15);
    expectClose([mean(found.covered)], [0.95], 0, 0.03);
  },
);

test('Poisson counts are not called overdispersed', async () => {
  // Each of the two tests errs in under 1% of histories, so two or more of 12 would be a chance of 2%.
  let found = 0;
  for (let seed = 1; seed <= 12; seed++) {
    const { market } = await fit(drawHistory(small, { length: 150, seed, closures: seed % 2 === 0 }), small);
    if (market.dispersion ?? market.kFactor) found++;
  }
  expect(found).toBeLessThan(2);
});
