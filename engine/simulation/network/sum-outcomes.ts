import { sum } from '../../support/sum.js';
import type { Outcome } from '../outcome.js';

/** Lists are for drawing, and five digits keep a stored row small. */
export const rounded = (values: ArrayLike<number>): number[] =>
  Array.from(values, (value) => Number(value.toPrecision(5)));

/** The outcomes of a network's markets as one. Revenues, errors and bounds add up, and shares are means over the markets. */
export function sumOutcomes(markets: readonly Outcome[]): Omit<Outcome, 'loadFactor'> {
  const [first] = markets;
  const total = (of: (market: Outcome) => number | null): number =>
    sum(markets.map((market) => of(market) ?? 0));
  const optional = (
    field: 'bound' | 'squaredError' | 'coverage' | 'effectiveSampleSize' | 'resamplings',
    parts = 1,
  ) => (first[field] === null ? null : total((market) => market[field]) / parts);
  const curve = (name: Exclude<keyof Outcome['curves'], 'every'>): number[] =>
    rounded(first.curves[name].map((_, at) => total(({ curves }) => curves[name][at])));
  return {
    bound: optional('bound'),
    squaredError: optional('squaredError'),
    revenue: total(({ revenue }) => revenue),
    perfectRevenue: total(({ perfectRevenue }) => perfectRevenue),
    expectedRevenue: total(({ expectedRevenue }) => expectedRevenue),
    perfectExpectedRevenue: total(({ perfectExpectedRevenue }) => perfectExpectedRevenue),
    groups: Object.fromEntries(
      Object.keys(first.groups).map((name) => [
        name,
        {
          bound: total(({ groups }) => groups[name]?.bound),
          squaredError: total(({ groups }) => groups[name]?.squaredError),
        },
      ]),
    ),
    coverage: optional('coverage', markets.length),
    effectiveSampleSize: optional('effectiveSampleSize', markets.length),
    resamplings: optional('resamplings', markets.length),
    ...(first.logLikelihood !== undefined && {
      logLikelihood: total(({ logLikelihood = 0 }) => logLikelihood),
    }),
    ...(first.own && {
      own: Object.fromEntries(
        Object.keys(first.own).map((name) => [name, total(({ own }) => own?.[name] ?? 0) / markets.length]),
      ),
    }),
    ...(markets.some(({ collapsed }) => collapsed) && { collapsed: true }),
    estimatorSeconds: total(({ estimatorSeconds }) => estimatorSeconds),
    curves: {
      every: first.curves.every,
      bound: curve('bound'),
      squaredError: curve('squaredError'),
      revenue: curve('revenue'),
      perfectRevenue: curve('perfectRevenue'),
      seatsSold: curve('seatsSold'),
    },
  };
}
