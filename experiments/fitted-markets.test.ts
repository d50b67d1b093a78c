import { expect, test } from 'vitest';
import { RecordedOffers } from '../engine/control/plan/recorded-offers.js';
import { toVector } from '../engine/model/block.js';
import { Random, randomKey } from '../kernels/random.js';
import { small } from '../test/helpers/markets.js';
import { inventedRun, simulatedRun } from '../test/helpers/runs.js';
import { asBegun, asContinued, asStored } from './first-release.js';
import { drawnMarket } from './fitted-markets.js';
import { planStudy } from './plan.js';
import { drawReport } from './report/report.js';
import { cellsOf, measured, measures } from './statistics/measures.js';
import { parseStudy } from './study.js';
import { studyWarnings } from './warnings.js';

const open = Array.from({ length: 3 }, () => [1, 1, 0.5, 0.1]);
const fitted = { ...small, fittedOpen: open, caveats: ['The <elasticity> is vague.'] };
const brief = {
  markets: [fitted],
  estimators: ['gamma'],
  volumes: { low: 0.5, high: 2 },
  replications: 5,
  departures: 3,
  burnIn: 1,
};

test('each replication has its own elasticities at all volumes, and the offers of the history sell what they did', () => {
  const markets = planStudy(parseStudy(brief)).map(({ world }) => drawnMarket(world)!);
  expect(markets.slice(5)).toEqual(markets.slice(0, 5));
  expect(new Set(markets.map(({ demand }) => String(demand.elasticity))).size).toBeGreaterThan(1);
  const offers = new RecordedOffers(fitted, { open, departures: 1, bookings: 0 });
  for (const { demand } of markets)
    expect(offers.sales(toVector(demand)).bookings).toBeCloseTo(
      offers.sales(toVector(fitted.demand)).bookings,
      4,
    );
});

test('the run sells in the drawn market, and its report and warnings hold the caveats', async () => {
  const { summary, rows } = await simulatedRun(brief);
  const plain = { ...drawnMarket(planStudy(summary.study)[0].world), fittedOpen: undefined };
  const [fixed] = (await simulatedRun({ ...brief, markets: [plain], replications: 1 })).rows;
  expect(rows[0]).toMatchObject({ curves: fixed.curves, drawnElasticity: plain.demand!.elasticity });
  expect(drawReport(summary, rows).html).toMatch(
    /draws its elasticities.*The &#60;elasticity&#62; is vague/s,
  );
  expect(studyWarnings(parseStudy({ ...brief, truth: 'fixed' })).join()).toMatch(
    /taken as certain.*is vague/,
  );
});

test('an interval holds one more draw 95 times in 100, however many volumes share the draws', () => {
  const random = new Random(randomKey('draws'));
  const { rows } = inventedRun(brief);
  const held = Array.from({ length: 600 }, () => {
    const losses = Array.from({ length: 6 }, () => 20 + 3 * random.normal());
    const drawn = rows.map((row) => ({
      ...row,
      drawnElasticity: [1, 1, 1],
      expectedRevenue: 100 - losses[row.replication],
    }));
    const { low, high } = measured(cellsOf(drawn), measures.expectedRevenueGapPercent)!;
    return low! < losses[5] && losses[5] < high!;
  });
  // Three standard errors.
  expect(Math.abs(held.filter(Boolean).length / 600 - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / 600));
});

test('a run that was begun before truths were drawn goes on with the fit, also after it has grown', () => {
  const given = parseStudy({
    ...brief,
    markets: [{ ...small, recorded: { open, departures: 9, bookings: 20 } }],
  });
  const { truth, ...stored } = given;
  expect([truth, parseStudy(asBegun(stored)).truth, asContinued(given, stored).truth]).toEqual([
    'drawn',
    'fixed',
    'fixed',
  ]);
  expect(asStored(asContinued(given, stored), stored)).toEqual(stored);
  expect(parseStudy({ ...brief, markets: [small] })).not.toHaveProperty('truth');
});
