import fc from 'fast-check';
import { expect, test } from 'vitest';
import { backend } from '../../test/helpers/estimators.js';
import { anyMarket } from '../../test/helpers/markets.js';
import { transformFares } from './fare-transformation.js';
import { optimizeMarket } from './optimize.js';

test('an offer under the hull is never made: its class opens with the next one', () => {
  const plan = { marginalFares: new Float64Array(4), marginalDemand: new Float64Array(4), bidPrices: null };
  transformFares(
    { demand: Float64Array.of(1, 2, 5, 9), revenue: Float64Array.of(100, 110, 300, 290) },
    4,
    10,
    plan,
  );
  expect([...plan.marginalFares]).toEqual([100, 50, 50, 0]);
  expect([...plan.marginalDemand]).toEqual([1, 0, 4, 0]);
});

test('bid prices fall with the seats left and towards departure, and never pass the top fare', () =>
  fc.assert(
    fc.asyncProperty(anyMarket, async (market) => {
      const { bidPrices } = await optimizeMarket(market, backend);
      const top = market.classes[0].fare;
      const rising = bidPrices.flatMap((row, slice) =>
        row.filter(
          (price, seat) =>
            !(price <= Math.min(row[seat - 1] ?? top, bidPrices[slice - 1]?.[seat] ?? top) + 1e-9 * top),
        ),
      );
      expect(rising).toEqual([]);
    }),
    { seed: 1, numRuns: 200 },
  ));
