import type { Backend } from '../../../kernels/backend.js';
import type { History } from '../../files/history/history.js';
import type { Competition } from '../../model/competition/competition.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import type { AirlineOutcome } from '../../simulation/competition/outcome.js';
import { sum } from '../../support/sum.js';
import { type Helpers, namesOf, record, type SimulateSettings } from '../simulate.js';
import { fitWarmUp } from './fit-warm-up.js';

interface Settings extends Omit<SimulateSettings, 'estimator'> {
  /** What each airline runs. */
  pairing: readonly EstimatorChoice[];
  /** The place of the one that is recorded. */
  airline: number;
  warmUp: number;
}

/** One closed loop of a competition, with a history for each path of one airline. */
export async function simulateAirline(
  competition: Competition,
  { pairing, airline, warmUp, seed, availability, departures }: Settings,
  backend: Backend,
  helpers: Helpers = {},
): Promise<{ histories: History[]; airlines: AirlineOutcome[] }> {
  const paths = competition.airlines.map((each) => each.paths.length);
  const { histories, outcome } = await record(
    {
      competition,
      volume: 1,
      names: namesOf(seed, competition.name),
      pairings: [pairing],
      warmUp,
      fit: fitWarmUp,
      availability,
      covariance: 'auto',
    },
    Array.from({ length: paths[airline] }, () => ({})),
    departures,
    backend,
    helpers,
    sum(paths.slice(0, airline)),
  );
  return { histories, airlines: outcome.airlines! };
}
