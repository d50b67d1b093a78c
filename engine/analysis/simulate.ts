import type { Backend } from '../../kernels/backend.js';
import type { AvailabilityKind } from '../control/availability.js';
import type { Departure, History } from '../files/history/history.js';
import type { Market } from '../model/market-fields.js';
import type { EstimatorChoice } from '../parts/choice.js';
import type { Parts } from '../parts/parts.js';
import { runLoop } from '../simulation/loop.js';
import type { Outcome } from '../simulation/outcome.js';
import { createScenario, type Replication } from '../simulation/scenario.js';

export interface SimulateSettings {
  estimator: EstimatorChoice;
  departures: number;
  seed: number;
  availability: AvailabilityKind;
}

export const replicationOf = (market: Market, settings: SimulateSettings): Replication => ({
  scenario: createScenario(market),
  names: [settings.seed, market.name, 'medium', 0],
  availability: settings.availability,
  estimators: [settings.estimator],
});

/** One closed loop, recorded as its estimator saw it. */
export async function simulateHistory(
  market: Market,
  settings: SimulateSettings,
  backend: Backend,
  { parts, progress }: { parts?: Parts; progress?(done: number, total: number): Promise<void> } = {},
): Promise<{ history: History; outcome: Outcome }> {
  const departures: Departure[] = [];

  const [outcome] = await runLoop(
    [replicationOf(market, settings)],
    { departures: settings.departures, burnIn: 0 },
    backend,
    (index, [seen], [sales]) => {
      departures.push({
        label: String(index + 1),
        day: index,
        bookings: seen.bookings.slice(),
        open: seen.open.slice(),
        lowest: seen.lowest.slice(),
        ...(market.cancellation && {
          cancellations: sales.cancellations.slice(),
          noShows: sales.noShows.slice(),
        }),
      });
      return progress?.(index + 1, settings.departures);
    },
    parts,
  );
  return { history: { departures, notices: [] }, outcome };
}
