import type { Backend } from '../../kernels/backend.js';
import type { AvailabilityKind } from '../control/availability.js';
import { dayLabel } from '../files/dates.js';
import type { Departure, History } from '../files/history/history.js';
import { chooseForm } from '../inference/belief/form.js';
import { firstSimulatedDay } from '../model/calendar.js';
import { describeDemand } from '../model/demand/demand.js';
import { hybrid } from '../model/demand/hybrid.js';
import type { Market } from '../model/market-fields.js';
import type { Network } from '../model/network.js';
import type { EstimatorChoice } from '../parts/choice.js';
import type { Parts } from '../parts/parts.js';
import type { CompetitionReplication } from '../simulation/competition/running-competition.js';
import { type DepartureListener, runLoop } from '../simulation/loop.js';
import { replicateNetwork } from '../simulation/network/replication.js';
import type { Outcome } from '../simulation/outcome.js';
import { createScenario, type NetworkReplication, type Replication } from '../simulation/scenario.js';

export interface SimulateSettings {
  estimator: EstimatorChoice;
  departures: number;
  seed: number;
  availability: AvailabilityKind;
}

/** Those of a study's first replication. */
export const namesOf = (seed: number, market: string): Replication['names'] => [seed, market, 'medium', 0];

export const replicationOf = (market: Market, settings: SimulateSettings): Replication => ({
  scenario: createScenario(market, hybrid, chooseForm('auto', describeDemand(market), 'history')),
  names: namesOf(settings.seed, market.name),
  availability: settings.availability,
  estimators: [settings.estimator],
});

export interface Helpers {
  parts?: Parts;
  progress?(done: number, total: number): Promise<void>;
}

/** Runs the loop, and records `markets`. Among those that the loop reports, they start at the place `first`. */
export async function record(
  replication: Replication | NetworkReplication | CompetitionReplication,
  markets: readonly Pick<Market, 'cancellation' | 'calendar'>[],
  departures: number,
  backend: Backend,
  { parts, progress }: Helpers,
  first = 0,
): Promise<{ histories: History[]; outcome: Outcome }> {
  const recorded = markets.map((): Departure[] => []);
  // The markets of one file all have its columns.
  const cancellable = markets.some(({ cancellation }) => cancellation);
  // The markets of a network may begin in different years, so its departures are always numbered.
  const firstDay = markets.length === 1 ? firstSimulatedDay(markets[0].calendar) : 0;
  const listener: DepartureListener = (index, observations, sales) => {
    for (const [market, seen] of observations.slice(first, first + markets.length).entries()) {
      const day = firstDay + index;
      recorded[market].push({
        label: dayLabel(day, firstDay !== 0),
        day,
        bookings: seen.bookings.slice(),
        open: seen.open.slice(),
        lowest: seen.lowest.slice(),
        ...(cancellable && {
          cancellations: sales[first + market].cancellations.slice(),
          noShows: sales[first + market].noShows.slice(),
        }),
      });
    }
    return progress?.(index + 1, departures);
  };
  const [outcome] = await runLoop([replication], { departures, burnIn: 0 }, backend, listener, parts);
  return { histories: recorded.map((ofMarket) => ({ departures: ofMarket, notices: [] })), outcome };
}

/** One closed loop, recorded as its estimator saw it. */
export async function simulateHistory(
  market: Market,
  settings: SimulateSettings,
  backend: Backend,
  helpers: Helpers = {},
): Promise<{ history: History; outcome: Outcome }> {
  const { histories, outcome } = await record(
    replicationOf(market, settings),
    [market],
    settings.departures,
    backend,
    helpers,
  );
  return { history: histories[0], outcome };
}

/** The same on a network, with a history for each of its markets. */
export function simulateNetwork(
  network: Network,
  { seed, availability, estimator, departures }: SimulateSettings,
  backend: Backend,
  helpers: Helpers = {},
): Promise<{ histories: History[]; outcome: Outcome }> {
  const markets = network.markets.map(({ market }) => market);
  const replication = replicateNetwork(
    network,
    markets.map((market) => createScenario(market)),
    {
      namesOf: (name) => namesOf(seed, name),
      availability,
      estimators: [estimator],
    },
  );
  return record(replication, markets, departures, backend, helpers);
}
