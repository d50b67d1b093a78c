import { expect, test } from 'vitest';
import type { Workspace } from '../../../kernels/backend.js';
import type { Observation } from '../../../kernels/observation.js';
import type { Estimator } from '../../../engine/inference/estimator.js';
import { expectClose } from '../../helpers/close.js';
import { estimatorFor } from '../../helpers/estimators.js';
import { drawCounts, observationsOf, onGrid, type Walk, walkMarket } from '../../helpers/grid.js';

const DEPARTURES = 12;

export async function logLikelihoodOf(filter: Estimator, departures: readonly Observation[]) {
  let sum = 0;
  for (const [at, departure] of departures.entries()) {
    if (at > 0) filter.predict!();
    sum += (await filter.update(departure)) as number;
  }
  return sum;
}

/** A market of independent cells, a history of it, and that history's log-likelihood on a grid. */
export function exactCase(walks: readonly Walk[]) {
  const counts = drawCounts(walks, DEPARTURES, 1);
  const ofCell = (walk: Walk, cell: number) =>
    onGrid(
      walk,
      counts.map((row) => row[cell]),
    ).logLikelihood;
  const exact = walks.map(ofCell).reduce((a, b) => a + b);
  return { market: walkMarket(walks), departures: observationsOf(counts), exact };
}

export const TWO_CELLS = [
  { mean: 6, priorSd: 1.2, driftSd: 0.3 },
  { mean: 20, priorSd: 4, driftSd: 1 },
];

/** The particle filter's predictive log-likelihood, constants and all. */
export function likelihoodConformance(open: () => Workspace) {
  const particles = 200_000;

  test.each([
    { proposal: 'prior', resampleBelow: 0 },
    { proposal: 'guided', resampleBelow: 0.7 },
    { proposal: 'prior', jitter: 0.9 },
  ])('200,000 particles with %o are within 0.1 of the exact log-likelihood', async (options) => {
    const { market, departures, exact } = exactCase(TWO_CELLS);
    const filter = await estimatorFor({ type: 'pf', particles, ...options }, market, open());
    expectClose([await logLikelihoodOf(filter, departures)], [exact], 0, 0.1);
    expect(filter.health!.resamplings > 0).toBe(options.resampleBelow !== 0);
  });

  test('and so they are where a departure is taken in stages', async () => {
    const { market, departures, exact } = exactCase([{ mean: 200, priorSd: 40, driftSd: 5 }]);
    const filter = await estimatorFor({ type: 'pf', particles, jitter: 0.9 }, market, open());
    const first = await logLikelihoodOf(filter, departures.slice(0, 1));
    expect(filter.health!.resamplings).toBeGreaterThan(1);
    filter.predict!();
    expectClose([first + (await logLikelihoodOf(filter, departures.slice(1)))], [exact], 0, 0.1);
  });
}
