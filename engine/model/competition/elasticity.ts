import { sum } from '../../support/sum.js';
import type { Airline, Competition } from './competition.js';
import { shareWilling } from './passengers.js';

/**
 * An arc elasticity over all of an airline's paths and slices: the share of its bookings that is lost when the cheapest
 * fare within advance purchase closes, over the share by which the next one is dearer. `demandAt` gives the bookings
 * with the fare of that rank as the cheapest on sale. Null where no path has two fares.
 */
export function closingElasticity(
  { paths }: Airline,
  demandAt: (path: number, slice: number, rank: number) => number,
): number | null {
  let lost = 0;
  let risen = 0;
  for (const [path, { fares }] of paths.entries()) {
    for (let slice = 0; ; slice++) {
      let cheapest = fares.length - 1;
      while (cheapest >= 0 && fares[cheapest].slices <= slice) cheapest--;
      let next = cheapest - 1;
      while (next >= 0 && fares[next].slices <= slice) next--;
      if (next < 0) break;
      const demand = demandAt(path, slice, cheapest);
      lost += demand - demandAt(path, slice, next);
      risen += demand * (fares[next].fare / fares[cheapest].fare - 1);
    }
  }
  return risen > 0 ? lost / risen : null;
}

/** That elasticity if the passengers had no other path to turn to, so that only those who would not pay more were lost. */
export function passengersElasticity({ markets }: Competition, airline: Airline): number | null {
  const pathsIn = markets.map(() => 0);
  for (const { market } of airline.paths) pathsIn[market]++;
  return closingElasticity(airline, (path, slice, rank) => {
    const { market, fares } = airline.paths[path];
    const willing = markets[market].segments.map(
      (segment) =>
        segment.passengers *
        (segment.curve[slice] - (segment.curve[slice - 1] ?? 0)) *
        shareWilling(segment, fares[rank].fare),
    );
    return sum(willing) / pathsIn[market];
  });
}
