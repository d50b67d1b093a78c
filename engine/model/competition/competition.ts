import { LIMITS } from '../../support/limits.js';
import { sum } from '../../support/sum.js';
import { nameKey } from '../../support/text.js';
import { toBlock } from '../block.js';
import type { Market } from '../market-fields.js';
import { mixKey, restrictionsOf } from './checks.js';
import type { CompetitionFile } from './fields.js';

export interface Fare {
  /** Its place in the competition's classes. */
  readonly fareClass: number;
  readonly fare: number;
  /** Advance purchase leaves it on sale in this many slices, from the first. */
  readonly slices: number;
  /** Its place in the competition's `mixes`. */
  readonly mix: number;
}

/** One way in which an airline carries the passengers of a market. */
export interface Path {
  readonly name: string;
  readonly market: number;
  /** Places in its airline's list of legs. */
  readonly legs: readonly number[];
  readonly distance: number;
  /** The dearest first. */
  readonly fares: readonly Fare[];
}

export interface Airline {
  readonly name: string;
  readonly legs: readonly { name: string; capacity: number; distance: number }[];
  readonly paths: readonly Path[];
}

/** A fare on a path: what a passenger can buy. */
export interface Product extends Fare {
  readonly airline: number;
  readonly path: number;
  /** Its place among the path's fares. */
  readonly rank: number;
}

/** The passengers of one segment in one market. */
export interface Segment {
  readonly passengers: number;
  readonly referenceFare: number;
  readonly emult: number;
  readonly curve: readonly number[];
  /** [restriction]: its mean cost, in money. */
  readonly costs: readonly number[];
}

export interface ContestedMarket {
  readonly name: string;
  readonly segments: readonly Segment[];
  /** Of all airlines. */
  readonly products: readonly Product[];
}

/** A checked file, with places in lists instead of names. */
export interface Competition extends Pick<CompetitionFile, 'name' | 'classes' | 'sliceEdges' | 'variation'> {
  /** Each combination of restrictions that a fare has. */
  readonly mixes: readonly (readonly number[])[];
  readonly markets: readonly ContestedMarket[];
  readonly airlines: readonly Airline[];
  readonly hasDistances: boolean;
}

function placesOf(names: readonly string[]): (name: string) => number {
  const places = new Map(names.map((name, place) => [nameKey(name), place]));
  return (name) => places.get(nameKey(name))!;
}

function pathName(market: string, legs: readonly string[], place: number): string {
  const name = `${market} ${legs.join('+')}`;
  return name.length <= LIMITS.nameLength
    ? name
    : `${name.slice(0, LIMITS.nameLength / 2)} path ${place + 1}`;
}

function linkAirlines(file: CompetitionFile, mixOf: (restrictions: string[]) => number): Airline[] {
  const classOf = placesOf(file.classes);
  const marketOf = placesOf(file.markets.map(({ name }) => name));
  return file.airlines.map((airline) => {
    const legs = airline.legs.map((leg) => ({ ...leg, distance: leg.distance ?? 1 }));
    const legOf = placesOf(legs.map(({ name }) => name));
    const paths: Path[] = [];
    for (const sold of airline.markets) {
      const fares = sold.fares
        .map((fare) => ({
          fareClass: classOf(fare.class),
          fare: fare.fare,
          slices: file.sliceEdges.filter((opening) => opening > fare.advancePurchase).length,
          mix: mixOf(fare.restrictions),
        }))
        .sort((a, b) => a.fareClass - b.fareClass);
      for (const names of sold.paths) {
        const taken = names.map(legOf);
        paths.push({
          name: pathName(sold.market, names, paths.length),
          market: marketOf(sold.market),
          legs: taken,
          distance: sum(taken.map((leg) => legs[leg].distance)),
          fares,
        });
      }
    }
    return { name: airline.name, legs, paths };
  });
}

export function linkCompetition(file: CompetitionFile): Competition {
  const restrictions = restrictionsOf(file);
  const mixes: number[][] = [];
  const mixPlaces = new Map<string, number>();
  const airlines = linkAirlines(file, (names) => {
    const key = mixKey(names);
    if (!mixPlaces.has(key)) {
      const keys = names.map(nameKey);
      mixPlaces.set(key, mixes.length);
      mixes.push([...restrictions.keys()].filter((place) => keys.includes(restrictions[place])));
    }
    return mixPlaces.get(key)!;
  });

  const segmentOf = placesOf(file.segments.map(({ name }) => name));
  const shares = file.segments.map((segment) => {
    const stated = new Map(Object.entries(segment.restrictions).map(([name, cost]) => [nameKey(name), cost]));
    return restrictions.map((name) => stated.get(name) ?? 0);
  });
  const markets = file.markets.map(({ name, demand }) => ({
    name,
    products: [] as Product[],
    segments: demand.map(({ segment, passengers, referenceFare }): Segment => {
      const { emult, curve } = file.segments[segmentOf(segment)];
      const costs = shares[segmentOf(segment)].map((share) => share * referenceFare);
      return { passengers, referenceFare, emult, curve, costs };
    }),
  }));
  for (const [airline, { paths }] of airlines.entries())
    for (const [path, { market, fares }] of paths.entries())
      for (const [rank, { fareClass, fare, slices, mix }] of fares.entries())
        markets[market].products.push({ fareClass, fare, slices, mix, airline, path, rank });

  const { name, classes, sliceEdges, variation } = file;
  const hasDistances = file.airlines[0].legs[0].distance !== undefined;
  return { name, classes, sliceEdges, variation, mixes, markets, airlines, hasDistances };
}

/** A path as its airline knows it before any sale: a market with seats, fares and slices, and no demand yet. */
export function pathMarket({ classes, sliceEdges }: Competition, { legs }: Airline, path: Path): Market {
  const { name, fares } = path;
  const slices = sliceEdges.length - 1;
  const nothing = toBlock(new Float64Array(slices * (fares.length + 1) + 3), slices, fares.length);
  return {
    name,
    capacity: Math.min(...path.legs.map((leg) => legs[leg].capacity)),
    classes: fares.map(({ fareClass, fare }) => ({ name: classes[fareClass], fare })),
    sliceEdges,
    referenceFare: fares[fares.length >> 1].fare,
    demand: nothing,
    driftSd: nothing,
  };
}
