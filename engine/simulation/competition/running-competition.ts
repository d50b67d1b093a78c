import type { Workspace } from '../../../kernels/backend.js';
import type { Checkpoint } from '../../../kernels/checkpoint.js';
import type { Observation } from '../../../kernels/observation.js';
import type { AvailabilityKind } from '../../control/availability.js';
import type { CovarianceChoice } from '../../inference/belief/form.js';
import { type Competition, pathMarket } from '../../model/competition/competition.js';
import { Passengers } from '../../model/competition/passengers.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import type { Parts } from '../../parts/parts.js';
import { isSystem, systems } from '../../parts/systems.js';
import { rounded } from '../network/sum-outcomes.js';
import type { Outcome } from '../outcome.js';
import type { Schedule } from '../scenario.js';
import { AirlineMeasures } from './airline-measures.js';
import { BidPriceSeller } from './bid-price-seller.js';
import { LimitSeller } from './limit-seller.js';
import { Marketplace } from './marketplace.js';
import type { Seller } from './seller.js';
import { type Pupils, warmUp } from './warm-up.js';

/** One course of passengers, and the systems that meet in it. */
export interface CompetitionReplication {
  competition: Competition;
  /** A factor on all demand. */
  volume: number;
  /** Its random numbers depend on these alone: seed, competition, volume, replication. */
  names: readonly (string | number)[];
  /** One simulation each: what every airline runs. */
  pairings: readonly (readonly EstimatorChoice[])[];
  /** The number of departures before the first. */
  warmUp: number;
  /** Gives a path's market its demand, from the warm-up. */
  fit(market: Market, history: readonly Observation[], workspace: Workspace): Market;
  availability: AvailabilityKind;
  covariance: CovarianceChoice;
}

/** [pairing][airline], each started from its airline's warm-up. */
async function startSellers(
  replication: CompetitionReplication,
  passengers: Passengers,
  workspace: Workspace,
  parts: Parts,
): Promise<Seller[][]> {
  const { competition, pairings, names, fit } = replication;
  const { airlines } = competition;
  const legSystems = pairings.map((choices) =>
    choices.map((choice, at) =>
      isSystem(choice.type, parts) ? systems[choice.type].create(competition, airlines[at], choice) : null,
    ),
  );
  const pupils = airlines.map(({ paths }, at): Pupils => {
    const own = legSystems.map((ofPairing) => ofPairing[at]);
    return {
      systems: own.flatMap((system) => (system?.learn ? system : [])),
      histories: own.includes(null) ? paths.map(() => []) : undefined,
    };
  });
  if (pupils.some((ofAirline) => ofAirline.histories || ofAirline.systems.length > 0))
    await warmUp(competition, passengers, replication.warmUp, names, pupils);
  const fitted = airlines.map((airline, at) =>
    (pupils[at].histories ?? []).map((history, path) =>
      fit(pathMarket(competition, airline, airline.paths[path]), history, workspace),
    ),
  );

  const sellers = pairings.map((): Seller[] => []);
  for (const [pairing, choices] of pairings.entries()) {
    for (const [at, airline] of airlines.entries()) {
      const system = legSystems[pairing][at];
      const settings = {
        ...replication,
        choice: choices[at],
        markets: fitted[at],
        names: [...names, airline.name],
      };
      sellers[pairing].push(
        system
          ? new LimitSeller(competition, airline, system)
          : await BidPriceSeller.create(airline, settings, workspace, parts),
      );
    }
  }
  return sellers;
}

/** The first airline's figures. There is no true state, and so no bound and no perfect forecast. */
function outcomeOf(measures: readonly AirlineMeasures[], estimatorSeconds: number): Outcome {
  const airlines = measures.map((ofAirline) => ofAirline.outcome());
  const [{ revenue, loadFactor, curves }] = airlines;
  const [{ every, seats }] = measures;
  return {
    bound: null,
    squaredError: null,
    revenue,
    perfectRevenue: 0,
    expectedRevenue: 0,
    perfectExpectedRevenue: 0,
    loadFactor,
    groups: {},
    coverage: null,
    effectiveSampleSize: null,
    resamplings: null,
    estimatorSeconds,
    curves: {
      every,
      bound: [],
      squaredError: [],
      revenue: curves.revenue,
      perfectRevenue: [],
      seatsSold: rounded(curves.loadFactor.map((share) => share * seats)),
    },
    airlines,
  };
}

/** One replication of a competition under way. Its simulations share the passengers and the warm-up. */
export class RunningCompetition {
  /** [pairing][airline] */
  private readonly measures: readonly AirlineMeasures[][];

  static async create(
    replication: CompetitionReplication,
    schedule: Schedule,
    workspace: Workspace,
    parts: Parts,
  ): Promise<RunningCompetition> {
    const { competition, volume, names } = replication;
    const passengers = new Passengers(competition, volume, names);
    const sellers = await startSellers(replication, passengers, workspace, parts);
    const marketplaces = sellers.map((ofPairing) => new Marketplace(competition, ofPairing));
    return new RunningCompetition(passengers, marketplaces, competition.classes.length, schedule);
  }

  private constructor(
    private readonly passengers: Passengers,
    private readonly marketplaces: readonly Marketplace[],
    classes: number,
    schedule: Schedule,
  ) {
    this.measures = marketplaces.map(({ inventories, flows }) =>
      inventories.map((inventory, at) => new AirlineMeasures(inventory, flows[at], classes, schedule)),
    );
  }

  /** Of each pairing in turn, the airlines in their order. */
  get sellers(): Seller[] {
    return this.marketplaces.flatMap(({ sellers }) => sellers);
  }

  async fly(departure: number): Promise<void> {
    this.passengers.draw(departure);
    for (const [pairing, marketplace] of this.marketplaces.entries()) {
      await marketplace.fly(departure, this.passengers);
      for (const measures of this.measures[pairing]) measures.add(departure);
    }
  }

  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    for (const seller of this.sellers) await seller.checkpoint(checkpoint);
    for (const measures of this.measures.flat()) measures.checkpoint(checkpoint);
  }

  outcomes(): Outcome[] {
    return this.marketplaces.map(({ sellers }, pairing) =>
      outcomeOf(this.measures[pairing], sellers[0].seconds),
    );
  }
}
