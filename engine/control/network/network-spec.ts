import type { Plan } from '../../../kernels/flights.js';
import type { Leg, NetworkSpec, Position } from '../../../kernels/legs.js';
import type { Network } from '../../model/network.js';
import { flightsSpec } from '../control.js';
import { bookingLimit, deniedBoardingCostOf } from '../overbooking/limits.js';

/** A leg is overbooked as far as any of its markets would be, at the highest cost that it or they state. */
function legsOf({ legs, markets }: Network): Leg[] {
  const found = legs.map(({ capacity }) => ({ limit: capacity, stated: -1, assumed: 0 }));
  for (const { market, legs: taken } of markets) {
    for (const leg of taken) {
      const { limit, stated, assumed } = found[leg];
      found[leg] = {
        limit: Math.max(
          limit,
          bookingLimit({ capacity: legs[leg].capacity, cancellation: market.cancellation }),
        ),
        stated: Math.max(stated, market.deniedBoardingCost ?? -1),
        assumed: Math.max(assumed, deniedBoardingCostOf(market)),
      };
    }
  }
  return legs.map(({ capacity, deniedBoardingCost }, leg) => {
    const { limit, stated, assumed } = found[leg];
    return { capacity, limit, deniedBoardingCost: deniedBoardingCost ?? (stated < 0 ? assumed : stated) };
  });
}

export const fallingDays = (days: Iterable<number>): Int32Array =>
  Int32Array.from(new Set(days)).sort().reverse();

/** Before any sale. */
export const openingOf = ({ legs }: NetworkSpec): Position => ({
  stage: 0,
  places: Int32Array.from(legs, ({ limit }) => limit),
});

export function networkSpec(network: Network): NetworkSpec {
  return {
    legs: legsOf(network),
    trips: network.markets.map(({ market, legs }) => {
      const { fares, sliceEdges, overbooking } = flightsSpec(market, 1);
      return { legs, fares, sliceEdges, overbooking };
    }),
    stageEdges: fallingDays(network.markets.flatMap(({ market }) => market.sliceEdges)),
    periods: false,
  };
}

/** The days before departure that cut the plans' demand into `resolves` + 1 equal parts, as far as whole days can. */
export function resolveDays(
  { trips, stageEdges }: NetworkSpec,
  plans: readonly Plan[],
  resolves: number,
): number[] {
  if (resolves === 0) return [];
  const daily = new Float64Array(stageEdges[0]);
  for (const [trip, { fares, sliceEdges }] of trips.entries()) {
    for (let slice = 0; slice < sliceEdges.length - 1; slice++) {
      const added = plans[trip].marginalDemand.subarray(slice * fares.length, (slice + 1) * fares.length);
      const perDay =
        added.reduce((sum, demand) => sum + demand) / (sliceEdges[slice] - sliceEdges[slice + 1]);
      for (let day = sliceEdges[slice + 1]; day < sliceEdges[slice]; day++) daily[day] += perDay;
    }
  }
  const part = daily.reduce((sum, demand) => sum + demand) / (resolves + 1);
  const days: number[] = [];
  for (let day = stageEdges[0] - 1, met = 0, parts = 0; day > 0 && parts < resolves; day--) {
    met += daily[day];
    const reached = Math.floor((met + daily[day - 1] / 2) / part);
    if (!(reached > parts)) continue;
    days.push(day);
    parts = reached;
  }
  return days;
}
