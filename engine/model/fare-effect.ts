import type { Observation } from '../../kernels/observation.js';
import type { DemandModel } from './demand/demand-model.js';
import { sellUp } from './demand/hybrid.js';
import { sliceElasticity } from './elasticity.js';
import { fareMet, type FareShift } from './fares.js';
import type { Market } from './market-fields.js';
import type { Availability } from './observation.js';

type Fares = Pick<Market, 'classes' | 'referenceFare'>;

/** A recorded departure may have the fare of each cell. */
export type Priced = Observation & { readonly fares?: Float64Array };

/** How a departure's fares stand to the market's. Undefined where they are the same. */
export function fareShiftOf(
  market: Fares,
  { hybrid }: DemandModel,
  { fares }: Pick<Priced, 'fares'>,
  state: Float64Array,
): FareShift | undefined {
  if (!fares || !hybrid) return undefined;
  let markups: Float64Array | undefined;
  for (let cell = 0; cell < fares.length; cell++) {
    const change = fareMet(market, fares, cell) - market.classes[cell % hybrid.classes].fare;
    if (change !== 0) (markups ??= new Float64Array(fares.length))[cell] = change / market.referenceFare;
  }
  if (!markups) return undefined;
  const elasticities = new Float64Array(hybrid.slices).map((_, slice) =>
    sliceElasticity(hybrid.anchorWeights, state, slice),
  );
  return { markups, elasticities };
}

/** To price-sensitive demand, a dearer fare is as much as less time for which its class was the cheapest on sale. */
export function shifted<Seen extends Observation>(observation: Seen, fareShift?: FareShift): Seen {
  if (!fareShift) return observation;
  const { markups, elasticities } = fareShift;
  const classes = markups.length / elasticities.length;
  const shift = <Shares extends Availability>(shares: Shares): Shares => ({
    ...shares,
    fareShift,
    lowest: shares.lowest.map(
      (share, cell) => share && share * sellUp(elasticities[Math.floor(cell / classes)], markups[cell]),
    ),
  });
  const { beforeBooking } = observation;
  return { ...shift(observation), beforeBooking: beforeBooking && shift(beforeBooking) };
}
