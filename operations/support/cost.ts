import { InputError } from '../../engine/support/input-error.js';
import { sum } from '../../engine/support/sum.js';

/** Planned time on one core, and memory. */
export interface Cost {
  seconds: number;
  bytes: number;
}

/** Of work that is done one piece after another. */
export const sumOfCosts = (costs: readonly Cost[]): Cost => ({
  seconds: sum(costs.map(({ seconds }) => seconds)),
  bytes: costs.reduce((most, { bytes }) => Math.max(most, bytes), 0),
});

const describe = ({ seconds, bytes }: Cost): string =>
  `${Math.ceil(bytes / 1e6)} MB and ${Math.ceil(seconds)} s`;

/** Refuses work that is past a server's budget, before it starts. `field` is the input or option to change. */
export function checkCost(cost: Cost, budget: Cost | undefined, command: string, field: string): void {
  if (!budget || (cost.seconds <= budget.seconds && cost.bytes <= budget.bytes)) return;
  const message = `would need about ${describe(cost)}, and this server allows ${describe(budget)}. Use "fareloop ${command}"`;
  throw new InputError([{ field, message }]);
}
