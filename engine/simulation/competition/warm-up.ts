import type { Observation } from '../../../kernels/observation.js';
import { Random, randomKey } from '../../../kernels/random.js';
import type { LegSystem } from '../../control/leg-limits/leg-system.js';
import type { Competition } from '../../model/competition/competition.js';
import type { Passengers } from '../../model/competition/passengers.js';
import { LimitSeller } from './limit-seller.js';
import { Marketplace } from './marketplace.js';

export const DEFAULT_WARM_UP = 52;

/** Who learns from one airline's warm-up. */
export interface Pupils {
  readonly systems: LegSystem[];
  /** [path][departure], where an estimator needs them. */
  histories?: Observation[][];
}

/** In each slice it opens a random number of classes, the same on all legs. */
function randomOffers({ classes, sliceEdges }: Competition, random: Random, pupils: Pupils): LegSystem {
  const cells = (sliceEdges.length - 1) * classes.length;
  return {
    protect(levels, departure) {
      random.seek(departure);
      for (let first = 0; first < cells; first += classes.length) {
        const open = Math.ceil(random.uniform() * classes.length);
        levels.fill(0, first, first + open).fill(Infinity, first + open, first + classes.length);
      }
      for (let first = cells; first < levels.length; first += cells) levels.copyWithin(first, 0, cells);
    },
    learn(departure) {
      for (const system of pupils.systems) system.learn?.(departure);
    },
  };
}

/**
 * The departures before the first. The airlines vary their offers at random and independently of each other, so that
 * every class has sold and a fit can see the effect of a fare. All systems of a replication start from this one history.
 */
export async function warmUp(
  competition: Competition,
  passengers: Passengers,
  departures: number,
  names: readonly (string | number)[],
  pupils: readonly Pupils[],
): Promise<void> {
  const sellers = competition.airlines.map((airline, at) => {
    const random = new Random(randomKey(...names, 'warm-up', airline.name));
    return new LimitSeller(competition, airline, randomOffers(competition, random, pupils[at]));
  });
  const marketplace = new Marketplace(competition, sellers);
  for (let departure = -departures; departure < 0; departure++) {
    passengers.draw(departure);
    await marketplace.fly(departure, passengers);
    for (const [at, { histories = [] }] of pupils.entries()) {
      for (const [path, history] of histories.entries()) {
        const { bookings, open, lowest } = sellers[at].observations[path];
        history.push({ bookings: bookings.slice(), open: open.slice(), lowest: lowest.slice() });
      }
    }
  }
}
