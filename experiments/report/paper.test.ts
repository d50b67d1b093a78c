import { expect, test } from 'vitest';
import { inventedRun } from '../../test/helpers/runs.js';
import { resolveMarket } from '../markets.js';
import { claimsOf } from './claims.js';
import { paperEstimators } from './paper.js';
import { arrangeRun } from './run.js';
import paper from '../studies/paper.json' with { type: 'json' };

function runOf(changes, outcome?) {
  const { summary, rows } = inventedRun({ ...paper, ...changes }, outcome);
  return arrangeRun(summary, rows);
}

test.for([
  { name: 'mine', seed: 7, replications: 12 },
  { markets: paper.markets.toReversed(), volumes: { high: 1.6, medium: 1, low: 0.6 } },
  { estimators: ['gamma', 'pf', { type: 'ukf', label: 'Kalman' }, 'mle', 'se'] },
])("%j is still the paper's design", (changes) => {
  expect(paperEstimators(runOf(changes))).toMatchObject({ ukf: { type: 'ukf' }, pf: { type: 'pf' } });
});

test.for(
  Object.entries({
    'one market': { markets: ['domestic'] },
    'an altered market': {
      markets: [{ ...resolveMarket('domestic'), capacity: 50 }, ...paper.markets.slice(1)],
    },
    'other volumes': { volumes: { ...paper.volumes, high: 2 } },
    'fewer particles': { estimators: ['se', 'mle', 'ukf', { type: 'pf', particles: 100 }] },
    'a borrowed label': { estimators: ['se', 'mle', { type: 'gamma', label: 'ukf' }, 'pf'] },
    'fewer replications': { replications: 3 },
    'exact availability': { availability: 'exact' },
    'faster drift': { drift: 2 },
    'a sweep': { sweep: { setting: 'particles', values: [1000, 10] } },
  }),
)('a study named paper with %s is not', ([, changes]) => {
  expect(paperEstimators(runOf(changes))).toBeNull();
});

/** Each claim of the paper, tested on results with these efficiencies and gaps. */
function verdicts(efficiencies, gaps, hardness) {
  const run = runOf({}, ({ estimator, market, volume, replication }) => {
    const noise = (replication % 2 ? 1 : -1) * (estimator === 'ukf' ? -1 : 1);
    const factor =
      (volume === 'high' ? 1 - 2 * hardness : 1 + hardness) *
      (market === 'intercontinental' ? 1 - 2 * hardness : 1 + hardness);
    return {
      bound: efficiencies[estimator] * factor * (1 + noise / 100),
      revenue: 100 - gaps[estimator] + noise / 2,
    };
  });
  return claimsOf(run, paperEstimators(run)!).map(({ agrees }) => agrees);
}

test("results like the paper's agree with every claim, and contrary ones with none", () => {
  expect(
    verdicts({ se: 0.01, mle: 0.7, ukf: 0.8, pf: 1 / 3 }, { se: 9, mle: 0.25, ukf: 0.4, pf: 2.2 }, 0.1),
  ).not.toContain(false);
  expect(
    verdicts({ se: 0.9, mle: 0.7, ukf: 0.6, pf: 0.8 }, { se: 0.1, mle: 3, ukf: 1, pf: 0.5 }, 0),
  ).not.toContain(true);
});
