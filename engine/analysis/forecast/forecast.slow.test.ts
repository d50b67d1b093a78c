import fc from 'fast-check';
import { expect, test } from 'vitest';
import { backend } from '../../../test/helpers/estimators.js';
import { drawHistory } from '../../../test/helpers/histories.js';
import { anyMarket } from '../../../test/helpers/markets.js';
import type { Departure } from '../../files/history/history.js';
import { endedSlices } from '../../files/history/on-sale.js';
import type { Market } from '../../model/market-fields.js';
import { parseEstimator } from '../../parts/table.js';
import { forecastMarket } from './forecast.js';

function knownOn(today: number, departure: Departure, { classes, sliceEdges }: Market): Departure {
  if (departure.day <= today) return departure;
  const ended = endedSlices(departure.day - today, sliceEdges);
  const cut = (cells: Float64Array) => cells.slice().fill(0, ended * classes.length);
  const { bookings, open, lowest } = departure;
  return { ...departure, endedSlices: ended, bookings: cut(bookings), open: cut(open), lowest: cut(lowest) };
}

test('any market and schedule, with closures and with few or none flown, gets a forecast that is finite and in order', async () => {
  const estimator = fc.constantFrom('blend', 'gamma', 'se', 'mle', 'em');
  const property = fc.asyncProperty(
    anyMarket,
    estimator,
    fc.constantFrom(1, 7, 40),
    fc.integer({ min: -1, max: 14 }),
    async (market, name, gap, last) => {
      const drawn = drawHistory(market, { length: 20, closures: true });
      const today = last * gap;
      const departures = drawn.map((departure) =>
        knownOn(today, { ...departure, day: departure.day * gap }, market),
      );
      const job = {
        market,
        choice: parseEstimator(name),
        departures,
        asOf: { label: '', day: today },
        curves: true,
        settings: { ahead: 1 },
      };
      const answer = await forecastMarket(job, { backend });
      expect(answer.departures).toHaveLength(19 - last);
      for (const { onHand, final, bidPrice, attention } of answer.departures) {
        const rising = [onHand, final.low, final.mean, final.high];
        expect([...rising, bidPrice, attention].every(Number.isFinite)).toBe(true);
        expect(rising).toEqual(rising.toSorted((a, b) => a - b));
      }
    },
  );
  await fc.assert(property, { numRuns: 30, seed: 1, endOnFailure: true });
});
