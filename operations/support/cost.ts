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

/** The most that a server spends on one request. */
export interface Budget extends Cost {
  /** Is told the cost of each stage that fits. It may throw, to have the work done elsewhere. */
  onStage?(stage: string, cost: Cost): void;
}

const MEASURES = [
  ['bytes', (bytes: number) => `${Math.ceil(bytes / 1e6)} MB of memory`],
  ['seconds', (seconds: number) => `${Math.ceil(seconds)} s of CPU time`],
] as const;

/** Refuses work that is past a server's budget, before it starts. `field` is the input or option to change. */
export function checkCost(cost: Cost, budget: Budget | undefined, command: string, field: string): void {
  if (!budget) return;
  const exceeded = MEASURES.filter(([measure]) => !(cost[measure] <= budget[measure]));
  if (exceeded.length === 0) return budget.onStage?.(`${command} ${field}`, cost);
  const describe = (of: Cost): string =>
    exceeded.map(([measure, format]) => format(of[measure])).join(' and ');
  const message = `would need about ${describe(cost)}, and this server allows ${describe(budget)}. Use "fareloop ${command}"`;
  throw new InputError([{ field, message }]);
}
