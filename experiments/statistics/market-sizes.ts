import type { NetworkOutcome } from '../../engine/simulation/network/outcome.js';
import { sum } from '../../engine/support/sum.js';
import type { SimulationRow } from '../row.js';
import type { Study } from '../study-fields.js';
import { type Swept, sweptAt } from '../sweep-settings.js';
import { average, type Interval, pairedDifference, type Pairs, pooledRatio } from './intervals.js';
import type { Cells } from './measures.js';
import { pairedSamples, type Sample } from './samples.js';

/** Markets by their passengers at a departure, under the true demand's plan. */
export const SIZES = [
  { name: 'under 3', below: 3 },
  { name: '3 to 10', below: 10 },
  { name: '10 to 30', below: 30 },
  { name: '30 or more', below: Infinity },
] as const;

type Markets = NetworkOutcome['markets'];
type Total = (values: readonly number[]) => number;

/** Each gives a replication's numerator and denominator, from the totals over the markets of one size. */
const SIZE_MEASURES = {
  efficiency: (markets: Markets, total: Total) => [total(markets.bound), total(markets.squaredError)],
  lostRevenuePercent: (markets: Markets, total: Total) => [
    100 * total(markets.lostRevenue),
    total(markets.perfectRevenue),
  ],
  coverage: (markets: Markets, total: Total) => [
    total(markets.coverage),
    total(markets.coverage.map(() => 1)),
  ],
} satisfies Record<string, (markets: Markets, total: Total) => [number, number]>;

export type SizeMeasure = keyof typeof SIZE_MEASURES;

const marketsOf = ({ network }: SimulationRow): Markets[] => (network ? [network.markets] : []);

/** The places of a cell's markets that have this size, on average over its replications. */
function placesOf(cell: Cells[number], size: number): number[] {
  const markets = cell.flatMap(marketsOf);
  return [...(markets[0]?.passengers.keys() ?? [])].filter((place) => {
    const passengers = average(markets.map((each) => each.passengers[place]));
    return SIZES.findIndex(({ below }) => passengers < below) === size;
  });
}

/** `sizedBy` says which markets have the size, so that two samples can be measured on the same ones. */
function pairsOf(cells: Cells, sizedBy: Cells, size: number, measure: SizeMeasure): Pairs[] {
  return cells.flatMap((cell, at) => {
    const places = placesOf(sizedBy[at], size);
    const total: Total = (values) => sum(places.map((place) => values[place] ?? 0));
    const pairs = cell.flatMap(marketsOf).map((markets) => SIZE_MEASURES[measure](markets, total));
    return places.length > 0 && pairs.length > 0 ? [pairs] : [];
  });
}

export function measuredBySize({ cells }: Sample, size: number, measure: SizeMeasure): Interval | null {
  const pairs = pairsOf(cells, cells, size, measure);
  return pairs.length > 0 ? pooledRatio(pairs) : null;
}

/** One estimator in the markets of one size, over all networks and volumes. */
export interface SizeResult extends Record<SizeMeasure, Interval | null>, Swept {
  estimator: string;
  /** Their passengers at a departure. */
  size: string;
  /** How many they are, counted at each volume. */
  markets: number;
  /** Its lost revenue minus that of the study's first estimator, paired by replication. */
  lostRevenueDifference: Interval | null;
}

/** Empty for a study without networks. */
export function resultsBySize(estimators: readonly Sample[][], study: Study): SizeResult[] {
  return estimators.flatMap((samples) =>
    pairedSamples(samples, estimators[0])
      .filter(([sample], at, pairs) => sample !== pairs[at - 1]?.[0])
      .flatMap(([sample, baseline]) =>
        SIZES.flatMap(({ name }, size): SizeResult | [] => {
          const [own, other] = [sample, baseline].map(({ cells }) =>
            pairsOf(cells, sample.cells, size, 'lostRevenuePercent'),
          );
          if (own.length === 0) return [];
          return {
            estimator: sample.estimator,
            ...sweptAt(study, sample.point),
            size: name,
            markets: sum(sample.cells.map((cell) => placesOf(cell, size).length)),
            efficiency: measuredBySize(sample, size, 'efficiency'),
            lostRevenuePercent: pooledRatio(own),
            coverage: measuredBySize(sample, size, 'coverage'),
            lostRevenueDifference:
              sample !== baseline && own.length === other.length ? pairedDifference(own, other) : null,
          };
        }),
      ),
  );
}
