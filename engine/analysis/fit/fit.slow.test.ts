import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { bidPrices, bookingLimits, drawControlled } from '../../../test/helpers/controlled-history.js';
import { backend } from '../../../test/helpers/estimators.js';
import { bytesOf, drawHistory, smallCsv } from '../../../test/helpers/histories.js';
import { anyMarket, small } from '../../../test/helpers/markets.js';
import { optimizeMarket } from '../../control/optimize.js';
import { HistoryFile } from '../../files/history/history-file.js';
import type { Departure } from '../../files/history/history.js';
import { toVector } from '../../model/block.js';
import { cellFactor } from '../../model/departure-effects.js';
import { anchorWeights, sliceElasticity } from '../../model/elasticity.js';
import type { Market } from '../../model/market-fields.js';
import { scaleMarket } from '../../model/market.js';
import { parseEstimator } from '../../parts/table.js';
import { sum } from '../../support/sum.js';
import { runEstimateJob } from '../estimate/estimate.js';
import { updatedMarket } from '../estimate/learnt-market.js';
import { simulateHistory } from '../simulate.js';
import { fitMarket } from './fit.js';
import { layoutOf } from './layout.js';

const fit = (departures: Departure[], like: Market) =>
  fitMarket(
    departures,
    like,
    { name: 'fitted', capacity: like.capacity, referenceFare: like.referenceFare },
    backend,
  );
const busy = scaleMarket(small, 10);
const independent = { ...busy, demand: { ...busy.demand, volume: [0, 0, 0] } };
const ukf = parseEstimator('ukf');

test('with closures it recovers all three kinds of demand, and invents no effects', async () => {
  const { market, caveats } = await fit(drawHistory(busy, { length: 1000, closures: true }), busy);
  expectClose(market.demand.volume, busy.demand.volume, 0.05);
  expectClose(
    market.demand.independent.flatMap((row) => row.slice(0, 3)),
    busy.demand.independent.flatMap((row) => row.slice(0, 3)),
    0.1,
  );
  const bySlice = ({ demand, sliceEdges }: Market) =>
    [0, 1, 2].map((slice) => sliceElasticity(anchorWeights(sliceEdges), demand.elasticity, slice));
  expectClose(bySlice(market), bySlice(busy), 0.05);
  expect(market.dispersion ?? 1).toBeLessThan(1.1);
  expect(market.weekdayFactors).toBeUndefined();
  expect(sum(market.driftSd.volume) / sum(market.demand.volume)).toBeLessThan(0.01);
  expect(caveats.join()).not.toMatch(/told apart/);
});

test('without closures it says so, and gives each cell its mean', async () => {
  const departures = drawHistory(small, { length: 40 });
  const { market, caveats } = await fit(departures, small);
  expect(caveats).toEqual([expect.stringMatching(/cannot be told apart/)]);
  expect(market.demand.volume).toEqual([0, 0, 0]);
  expectClose(
    market.demand.independent.flat(),
    departures[0].bookings.map((_, cell) => sum(departures.map(({ bookings }) => bookings[cell])) / 40),
    1e-4,
  );
});

test('it learns weekdays and dispersion, and does not take a season for either', async () => {
  const weekdays = [1.4, 0.8, 0.8, 1, 1.3, 0.6, 1.1];
  const level = (day: number) => weekdays[day % 7] * (1 + 0.5 * Math.sin(day / 40));
  const means = independent.demand.independent.flat();
  // A Gamma rate of scale 2 makes a dispersion of 3.
  const factor = (day: number, cell: number, random) =>
    (2 * random.gamma((level(day) * means[cell]) / 2)) / means[cell];
  const { market } = await fit(drawHistory(independent, { length: 500, factor }), independent);
  expectClose(market.weekdayFactors!, weekdays, 0.1);
  expectClose([market.dispersion!], [3], 0.2);
  expect(market.driftCorrelation!.all).toBeGreaterThan(0.5);
});

test('it finds the week of a class, and of a single cell', async () => {
  const factor = (day: number, cell: number) => (day % 7 === 5 && (cell % 4 === 3 || cell === 1) ? 3 : 1);
  const { market } = await fit(drawHistory(independent, { length: 700, factor }), independent);
  const cells = Array.from({ length: 12 }, (_, cell) => cell);
  expectClose(
    cells.map((cell) => cellFactor(market, 5, cell) / cellFactor(market, 2, cell)),
    cells.map((cell) => factor(5, cell)),
    0.25,
  );
});

test('any short history gives a market that can be optimized, estimated, updated and simulated', async () => {
  const property = fc.asyncProperty(
    anyMarket,
    fc.integer({ min: 1, max: 20 }),
    fc.constantFrom(false, true, bidPrices, bookingLimits),
    async (truth, length, closures) => {
      const departures =
        typeof closures === 'boolean'
          ? drawHistory(truth, { length, closures })
          : drawControlled(truth, closures, length);
      const { market } = await fitMarket(departures, truth, { name: 'fitted', capacity: 20 }, backend);
      const updated = updatedMarket(
        market,
        await runEstimateJob({ market, choice: ukf, departures }, backend),
      );
      const { expectedRevenue } = await optimizeMarket(updated, backend);
      const { outcome } = await simulateHistory(
        market,
        { estimator: ukf, departures: 3, seed: 1, availability: 'exact' },
        backend,
      );
      return [...toVector(updated.demand), expectedRevenue, outcome.revenue].every(Number.isFinite);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test('without fares it orders classes by how long they were open, and warns', async () => {
  const [header, ...rows] = smallCsv.trim().split('\n');
  const file = await HistoryFile.read(bytesOf([header, ...rows.toReversed()].join('\n')));
  expect(layoutOf(file)).toMatchObject({
    sliceEdges: small.sliceEdges,
    notices: [expect.stringMatching(/placeholders/)],
  });
  expect(
    layoutOf(file)
      .classes.map(({ name }) => name)
      .slice(2),
  ).toEqual(['M', 'H']);
  expect(layoutOf(file, { fares: small.classes })).toEqual({
    classes: small.classes,
    sliceEdges: small.sliceEdges,
    notices: [],
  });
});
