import { expectedCustomers } from '../../engine/model/customers.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import { tooLarge } from '../../engine/parts/create-estimator.js';
import { InputError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { sum } from '../../engine/support/sum.js';
import { subjectCost } from '../../experiments/plan.js';
import { marketsOf, type Subject } from '../../experiments/subjects.js';
import type { Context } from '../support/context.js';
import { checkCost } from '../support/cost.js';
import { historyBytes } from '../support/histories.js';

/** A row of an answer's text, with the copies that sending it makes. */
const ROW_BYTES = 150;
const ROW_SECONDS = 2e-6;

/** Refuses a simulation that is past a server's budget, or a network's that no memory holds. */
export function checkSimulation(
  subject: Subject,
  estimator: EstimatorChoice,
  departures: number,
  withBookings: boolean,
  { budget, parts }: Context,
): void {
  const markets = marketsOf(subject);
  const loop = subjectCost({ departures }, subject, estimator, parts);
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
  if (subject.network && bytes > LIMITS.simulationBytes)
    throw new InputError(tooLarge(`${departures} departures of ${subject.name}`, bytes));
}
