import type { Position } from '../../../kernels/legs.js';
import type { LegSolver } from './leg-solver.js';
import type { NetworkControlName } from './names.js';

/** From a cold start; from the prices of the last departure; and during sales, where the first round only learns of the seats left. */
export const ROUNDS = { cold: 10, warm: 1, again: 3 };

/** Splits the fares by the legs' prices, solves the legs, and averages each price with the bid price that its leg then expects. */
async function iterate(solver: LegSolver, from: Position, split: () => void): Promise<void> {
  const warm = from.stage > 0 ? ROUNDS.again : ROUNDS.warm;
  for (let left = solver.isWarm ? warm : ROUNDS.cold; left > 0; left--) {
    split();
    await solver.solve(from, solver.isWarm ? 0.5 : 1);
    solver.isWarm = true;
  }
}

/** How each control sets the bid prices of all legs. */
export const networkControls: Record<
  NetworkControlName,
  (solver: LegSolver, from: Position) => Promise<void>
> = {
  // Equal parts of the fares give it its first prices, so that it needs no linear program.
  iterated: (solver, from) =>
    iterate(solver, from, () => (solver.isWarm ? solver.shareSurplus() : solver.prorate())),
  async decomposition(solver, from) {
    await solver.priceByDuals(from);
    solver.displace();
    await solver.solve(from);
  },
  proration: (solver, from) => iterate(solver, from, () => solver.prorate()),
  async lp(solver, from) {
    await solver.priceByDuals(from);
    solver.fixBidPrices();
  },
  async leg(solver, from) {
    solver.prorate();
    await solver.solve(from);
  },
};
