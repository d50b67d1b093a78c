import { expectedCustomers } from '../../engine/model/customers.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import { tooLarge } from '../../engine/parts/create-estimator.js';
import { InputError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { sum } from '../../engine/support/sum.js';
import type { SimulationCost } from '../../experiments/cost.js';
import { subjectCost } from '../../experiments/plan.js';
import { marketsOf, type Subject } from '../../experiments/subjects.js';
import type { Context } from '../support/context.js';
import { checkCost } from '../support/cost.js';
import { historyBytes } from '../support/histories.js';

/** A row of an answer's text, with the copies that sending it makes. */
const ROW_BYTES = 150;
const ROW_SECONDS = 2e-6;

/** Refuses a loop with the record of these markets where it is past a server's budget, or has legs and fits no memory. */
export function checkRecording(
  { name, loop, hasLegs }: { name: string; loop: SimulationCost; hasLegs: boolean },
  markets: readonly Market[],
  departures: number,
  withBookings: boolean,
  { budget }: Context,
): void {
  const bytes = loop.bytes + sum(markets.map((market) => historyBytes(departures, market)));
  const rows =
    departures *
    sum(
      markets.map(
        (market) =>
          (market.sliceEdges.length - 1) * market.classes.length +
          (withBookings ? expectedCustomers(market) : 0),
      ),
    );
  checkCost(
    { seconds: loop.seconds + rows * ROW_SECONDS, bytes: bytes + rows * ROW_BYTES },
    budget,
    'simulate',
    'departures',
  );
  if (hasLegs && bytes > LIMITS.simulationBytes)
    throw new InputError(tooLarge(`${departures} departures of ${name}`, bytes));
}

export function checkSimulation(
  subject: Subject,
  estimator: EstimatorChoice,
  departures: number,
  withBookings: boolean,
  context: Context,
): void {
  const loop = subjectCost({ departures }, subject, estimator, context.parts);
  checkRecording(
    { name: subject.name, loop, hasLegs: subject.network !== undefined },
    marketsOf(subject),
    departures,
    withBookings,
    context,
  );
}
