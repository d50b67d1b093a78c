import { passengersElasticity } from '../../engine/model/competition/elasticity.js';
import type { AirlineOutcome } from '../../engine/simulation/competition/outcome.js';
import type { SimulationRow } from '../row.js';
import { average, type Interval } from '../statistics/intervals.js';
import { meanOf, type Measure, measured } from '../statistics/measures.js';
import type { Sample } from '../statistics/samples.js';
import type { Study } from '../study-fields.js';
import { type Swept, sweptAt } from '../sweep-settings.js';
import { resolveCompetition } from './competitions.js';

/** One airline when the first runs `estimator`, in one competition at one volume. All figures are of a mean departure. */
export interface AirlineResult extends Swept {
  estimator: string;
  market: string;
  volume: string;
  airline: string;
  revenue: Interval;
  loadFactor: Interval;
  /** Revenue over passengers times the distance that they flew. Null where nobody flew. */
  yield: Interval | null;
  /** What its estimators believe it loses of its bookings, in percent, for each percent by which its lowest fare rises. */
  elasticity: Interval | null;
  /** The same figure for the passengers themselves, if they had no other path to turn to. */
  passengersElasticity: number | null;
  /** Passengers, by class. */
  sold: Record<string, number>;
  /** Passengers whose first choice was this airline: by the airline that they flew with, and those who did not fly. */
  flownWith: Record<string, number>;
  notFlown: number;
}

/** A measure of the airline at this place. */
export const ofAirline =
  (place: number, figure: (airline: AirlineOutcome) => readonly [number, number]): Measure =>
  (row) =>
    figure(row.airlines![place]);

export const AIRLINE_MEASURES = {
  revenue: (place) => meanOf((row) => row.airlines![place].revenue),
  loadFactor: (place) => meanOf((row) => row.airlines![place].loadFactor),
  yield: (place) => ofAirline(place, ({ revenue, traffic }) => [revenue, traffic]),
  elasticity: (place) => meanOf((row) => row.airlines![place].elasticity),
} satisfies Record<string, (place: number) => Measure>;

export const airlineResults = (study: Study, samples: readonly Sample[]): AirlineResult[] => {
  const competitions = new Map(
    (study.competitions ?? []).map(resolveCompetition).map(({ name, competition }) => {
      const elasticities = competition.airlines.map((airline) => passengersElasticity(competition, airline));
      return [name, { ...competition, elasticities }];
    }),
  );
  function resultsOf({ estimator, point }: Sample, cell: readonly SimulationRow[]): AirlineResult[] {
    const [{ market, volume }] = cell;
    const { airlines, classes, elasticities } = competitions.get(market)!;
    return airlines.map(({ name }, place) => {
      const figure = (measure: keyof typeof AIRLINE_MEASURES) =>
        measured([cell], AIRLINE_MEASURES[measure](place));
      const mean = (list: 'sold' | 'flownWith', at: number): number =>
        average(cell.map((row) => row.airlines![place][list][at]));
      return {
        estimator,
        market,
        volume,
        ...sweptAt(study, point),
        airline: name,
        revenue: figure('revenue')!,
        loadFactor: figure('loadFactor')!,
        yield: figure('yield'),
        elasticity: figure('elasticity'),
        passengersElasticity: elasticities[place],
        sold: Object.fromEntries(classes.map((fareClass, at) => [fareClass, mean('sold', at)])),
        flownWith: Object.fromEntries(airlines.map((other, at) => [other.name, mean('flownWith', at)])),
        notFlown: mean('flownWith', airlines.length),
      };
    });
  }
  return samples.flatMap((sample) => sample.cells.flatMap((cell) => resultsOf(sample, cell)));
};
