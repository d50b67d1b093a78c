import type { Workspace } from '../../../kernels/backend.js';
import type { Eventually } from '../../../kernels/eventually.js';
import type { Plan } from '../../../kernels/flights.js';
import type { NetworkSpec } from '../../../kernels/legs.js';
import { LegSolver } from './leg-solver.js';
import type { LinearSolution } from './linear-program.js';
import { NetworkDemand } from './network-demand.js';
import { openingOf } from './network-spec.js';

/** Half from each start. */
export const BOUND_ROUNDS = 20;

/**
 * The linear program, and the least bound that is known. Under any split of the fares, the legs' values add up to at
 * least the network's. Proration finds good splits, from equal parts on some networks and from the duals on others.
 */
export async function upperBounds(
  spec: NetworkSpec,
  plans: readonly Plan[],
  workspace: Workspace,
  afterRound?: () => Eventually<void>,
): Promise<{ linear: LinearSolution; upperBound: number }> {
  const demand = new NetworkDemand(spec, plans);
  const solver = await LegSolver.create(spec, demand, workspace);
  const opening = openingOf(spec);
  demand.refresh();
  let upperBound = Infinity;
  async function prorate(): Promise<void> {
    for (let round = 0; round < BOUND_ROUNDS / 2; round++) {
      solver.prorate();
      upperBound = Math.min(upperBound, await solver.solve(opening, 0.5));
      await afterRound?.();
    }
  }
  await prorate();
  const linear = await solver.priceByDuals(opening);
  await prorate();
  return { linear, upperBound: Math.min(upperBound, linear.bound) };
}
