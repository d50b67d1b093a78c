import { type Airline, type Competition, pathMarket } from '../../engine/model/competition/competition.js';
import type { Network } from '../../engine/model/network.js';
import type { EstimatorChoice } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import { isSystem } from '../../engine/parts/systems.js';
import { DEFAULT_WARM_UP } from '../../engine/simulation/competition/warm-up.js';
import { sum } from '../../engine/support/sum.js';
import { largestVolume, type SimulationCost } from '../cost.js';
import { networkCost } from '../network-cost.js';
import type { Study } from '../study-fields.js';

type Settings = Pick<Study, 'departures'> & Partial<Study>;

/** [market]: its passengers at a mean departure. */
export const passengersByMarket = ({ markets }: Competition): number[] =>
  markets.map(({ segments }) => sum(segments.map(({ passengers }) => passengers)));

const networks = new WeakMap<Airline, Network>();

/** The airline as a network whose paths share each market's passengers equally. */
export function airlineAsNetwork(competition: Competition, airline: Airline): Network {
  if (!networks.has(airline)) {
    const passengers = passengersByMarket(competition);
    const markets = airline.paths.map((path) => {
      const market = pathMarket(competition, airline, path);
      const share = path.fares.length / competition.markets[path.market].products.length;
      const volume = market.demand.volume.map((_, __, all) => (share * passengers[path.market]) / all.length);
      return {
        market: { ...market, demand: { ...market.demand, volume } },
        legs: path.legs,
        family: path.name,
      };
    });
    networks.set(airline, { name: airline.name, legs: [...airline.legs], markets });
  }
  return networks.get(airline)!;
}

function airlineCost(
  study: Settings,
  competition: Competition,
  airline: Airline,
  choice: EstimatorChoice,
  parts: Parts,
): SimulationCost {
  const { departures, warmUp = DEFAULT_WARM_UP } = study;
  const slices = competition.sliceEdges.length - 1;
  const cells = slices * sum(airline.paths.map(({ fares }) => fares.length));
  const legCells = slices * airline.legs.length * competition.classes.length;
  const selling = {
    seconds: (departures + warmUp) * 3e-8 * (cells + legCells),
    bytes: 100 * (cells + legCells),
  };
  const window = Number(choice.window ?? 0);
  const own = isSystem(choice.type, parts)
    ? {
        seconds: departures * legCells * window * (choice.type === 'leg-emsr-em' ? 1.5e-8 : 7e-9),
        bytes: 9 * legCells * window,
      }
    : networkCost(study, airlineAsNetwork(competition, airline), choice, parts);
  const fitting = isSystem(choice.type, parts)
    ? { seconds: 0, bytes: 0 }
    : { seconds: cells * (2e-5 + 5e-7 * warmUp), bytes: warmUp * (24 * cells + 600 * airline.paths.length) };
  return {
    seconds: selling.seconds + own.seconds + fitting.seconds,
    bytes: selling.bytes + own.bytes + fitting.bytes,
  };
}

/** One simulation of a competition: its passengers, and every airline's system. */
export function competitionCost(
  study: Settings,
  competition: Competition,
  pairing: readonly EstimatorChoice[],
  parts: Parts,
): SimulationCost {
  const { departures, warmUp = DEFAULT_WARM_UP, volumes = { medium: 1 } } = study;
  const { markets, mixes, airlines } = competition;
  const passengers = passengersByMarket(competition).map((count) => count * largestVolume(volumes));
  const draws = 3 + markets[0].segments[0].costs.length;
  const choosing = sum(
    passengers.map((count, at) => count * (7e-8 * draws + 6e-9 * markets[at].products.length)),
  );
  const systems = pairing.map((own, at) => airlineCost(study, competition, airlines[at], own, parts));
  return {
    seconds: (departures + warmUp) * choosing + sum(systems.map(({ seconds }) => seconds)),
    bytes: 32 * (mixes.length + 5) * sum(passengers) + sum(systems.map(({ bytes }) => bytes)),
  };
}
