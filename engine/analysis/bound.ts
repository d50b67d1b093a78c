import { type Backend, withWorkspace } from '../../kernels/backend.js';
import type { History } from '../files/history/history.js';
import type { CovarianceChoice } from '../inference/belief/form.js';
import { Bound } from '../inference/bound/bound.js';
import { historyStart } from '../inference/bound/start.js';
import { steadyState } from '../inference/bound/steady-state.js';
import { type Block, toBlock } from '../model/block.js';
import { describeDemand } from '../model/demand/demand.js';
import { stretchStep } from '../model/drift.js';
import type { Market } from '../model/market-fields.js';
import { specialDays } from '../model/special-dates.js';

/**
 * The least error that any estimator can have after a history: in all, and for each parameter.
 *
 * @example
 * const { trace, sd }: BoundAnswer = await bound(history, 'domestic');
 */
export interface BoundAnswer {
  trace: number;
  sd: Block;
  steadyStateTrace: number | null;
}

interface BoundSettings {
  covariance?: CovarianceChoice;
  /** Is awaited after each departure, and may throw to stop the work. */
  progress?(done: number, total: number): Promise<void>;
}

/** The bound after a history's last departure, with the information taken at the market's demand. */
export function boundHistory(
  history: History,
  market: Market,
  backend: Backend,
  { covariance, progress }: BoundSettings = {},
): Promise<BoundAnswer> {
  return withWorkspace(backend, async (workspace) => {
    const demand = describeDemand(market);
    const { model, state, drift, effects } = demand;
    const start = historyStart(demand, covariance);
    const bound = new Bound(model, start, workspace);
    const special = specialDays(market);
    for (const [index, departure] of history.departures.entries()) {
      const { day } = departure;
      if (index > 0) {
        const steps = market.driftDays ? (day - history.departures[index - 1].day) / market.driftDays : 1;
        bound.predict(steps === 1 ? drift.at(state) : stretchStep(drift.at(state), steps));
      }
      if (!special.has(day)) bound.update(state, effects.rescaled(departure, day, state));
      await progress?.(index + 1, history.departures.length);
    }
    const variances = new Float64Array(model.size);
    bound.variances(variances);
    // Without a priorSd the start is the steady state already.
    const steady = demand.priorSd ? steadyState(demand, start.form) : start;
    return {
      trace: variances.reduce((sum, variance) => sum + variance),
      sd: toBlock(variances.map(Math.sqrt), model.slices, model.classes),
      steadyStateTrace: steady && variances.reduce((sum, _, index) => sum + steady.at(index, index), 0),
    };
  });
}
