import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot } from '../../test/helpers/command.js';
import { drawCounts, onGrid, walkMarket } from '../../test/helpers/grid.js';
import { small } from '../../test/helpers/markets.js';
import { estimate } from '../library/estimate.js';

const walk = { mean: 20, priorSd: 3, driftSd: 0.6 };
const market = walkMarket([walk]);
const counts = drawCounts([walk], 30, 5).flat();
const historyOf = (some: number[]) =>
  [
    'departure,days_before,class,bookings,open',
    ...some.map((count, at) => `${at + 1},10,C0,${count},1`),
  ].join('\n');
const history = historyOf(counts);
const exact = onGrid(walk, counts, 200);

test('the answer holds the likelihood and the path of a grid, and the report draws the path', async () => {
  const { logLikelihood, path, report, ...last } = await estimate(history, market, {
    smooth: true,
    include: ['report'],
  });
  expect(logLikelihood).toBeCloseTo(exact.logLikelihood, 0);
  expect(path!.map(({ departure }) => departure)).toEqual(counts.map((_, at) => String(at + 1)));
  expect(path![0].estimate.independent[0][0]).toBeCloseTo(exact.path[0].estimate, 0);
  expect(path![0].sd.independent[0][0]).toBeCloseTo(exact.path[0].sd, 0);
  expect(path!.at(-1)).toMatchObject(last);
  expect(report).toContain('Demand over time');
});

test('after a saved state, the likelihood is still that of the whole history', async () => {
  const { state: resume } = await estimate(historyOf(counts.slice(0, 12)), market, { include: ['state'] });
  const whole = await estimate(history, market, { smooth: true });
  expect(await estimate(history, market, { resume, smooth: true })).toEqual({
    ...whole,
    path: whole.path!.slice(12),
  });
});

test('with overdispersion and a known rate, it is the negative binomial probability', async () => {
  const known = { ...walkMarket([{ mean: 4, priorSd: 0, driftSd: 0 }]), dispersion: 2 };
  // Two of them, with 4 successes of chance ½: C(5, 2) / 2⁶.
  expect((await estimate(historyOf([2]), known)).logLikelihood).toBeCloseTo(Math.log(10 / 64), 5);
});

test('the seed changes a particle filter, and an estimator without a likelihood gives null', async () => {
  const recorded = readFileSync(fromRoot('test/reference/small/history.csv'));
  const byParticles = async (seed?: number) =>
    (await estimate(recorded, small, { estimator: { type: 'pf', particles: 50 }, seed })).estimate;
  expect(await byParticles(1)).toEqual(await byParticles());
  expect(await byParticles(2)).not.toEqual(await byParticles());
  expect((await estimate(recorded, small, { estimator: 'mle' })).logLikelihood).toBeNull();
});

test.each(['mle', 'pf', { type: 'ukf', jumps: 0.01 }])('%j cannot smooth', async (estimator) => {
  await expect(estimate(history, market, { estimator, smooth: true })).rejects.toThrow(
    'needs a Gaussian filter',
  );
});
