import type { CompetitionInput } from '../../engine/model/competition/fields.js';
import { threeMarkets } from '../../experiments/competition/three-markets.js';

interface Published {
  revenue: number;
  /** [class] */
  sold?: number[];
}

export interface PublishedCase {
  name: string;
  competition: CompetitionInput;
  system: string;
  pods: Published;
  passengerSim: Published;
}

const under = (restrictions: boolean, advancePurchase: boolean): CompetitionInput =>
  threeMarkets('three-markets', { restrictions, advancePurchase });

/** What each airline earns and sells at a departure, as PassengerSim's tutorials print it for both simulators. */
export const PUBLISHED_CASES: readonly PublishedCase[] = [
  {
    name: 'fcfs, no restrictions',
    competition: under(false, false),
    system: 'fcfs',
    pods: { revenue: 46_758 },
    passengerSim: { revenue: 46_914 },
  },
  {
    name: 'fcfs, restrictions',
    competition: under(true, false),
    system: 'fcfs',
    pods: { revenue: 85_942, sold: [45.2, 43.4, 24.0, 3.8, 129.8, 55.8] },
    passengerSim: { revenue: 86_236, sold: [45.3, 43.4, 24.2, 3.8, 130.9, 56.1] },
  },
  {
    name: 'fcfs, advance purchase too',
    competition: under(true, true),
    system: 'fcfs',
    pods: { revenue: 87_566, sold: [49.8, 48.8, 27.1, 10.8, 109.0, 40.5] },
    passengerSim: { revenue: 88_088, sold: [49.9, 48.9, 27.4, 10.8, 110.2, 41.0] },
  },
  {
    name: 'leg-emsr',
    competition: under(true, true),
    system: 'leg-emsr',
    pods: { revenue: 89_259, sold: [52.4, 50.5, 27.9, 11.3, 105.0, 39.0] },
    passengerSim: { revenue: 89_924, sold: [52.9, 50.9, 28.1, 11.3, 105.3, 39.3] },
  },
  {
    name: 'leg-emsr-em',
    competition: under(true, true),
    system: 'leg-emsr-em',
    pods: { revenue: 90_334, sold: [54.0, 51.6, 28.3, 12.7, 103.4, 35.3] },
    passengerSim: { revenue: 91_198, sold: [54.7, 52.3, 28.8, 13.0, 103.9, 34.0] },
  },
];

/** By how much a figure lies outside the range of two others. */
export const outside = (figure: number, one: number, other: number): number =>
  Math.max(0, Math.min(one, other) - figure, figure - Math.max(one, other));

/** The three markets so many times over, each copy with legs of its own. */
export function repeatedMarkets(copies: number): CompetitionInput {
  const { markets, airlines, ...rest } = under(true, true);
  const each = <Entry>(entries: readonly Entry[], copy: (entry: Entry, suffix: string) => Entry): Entry[] =>
    Array.from({ length: copies }, (_, at) => entries.map((entry) => copy(entry, `/${at}`))).flat();
  return {
    ...rest,
    markets: each(markets, (market, suffix) => ({ ...market, name: market.name + suffix })),
    airlines: airlines.map((airline) => ({
      ...airline,
      legs: each(airline.legs, (leg, suffix) => ({ ...leg, name: leg.name + suffix })),
      markets: each(airline.markets, (sold, suffix) => ({
        ...sold,
        market: sold.market + suffix,
        paths: sold.paths.map((legs) => legs.map((leg) => leg + suffix)),
      })),
    })),
  };
}
