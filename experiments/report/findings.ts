import { COLLAPSED } from '../../engine/inference/particles/collapse.js';
import { sum } from '../../engine/support/sum.js';
import type { SimulationRow } from '../row.js';
import { type Interval, pairedDifference, sideOf, widthOf } from '../statistics/intervals.js';
import {
  type Cells,
  logLikelihoodMeasure,
  measured,
  measuredDifference,
  measuredMean,
  measures,
  SEAT_MEASURES,
} from '../statistics/measures.js';
import type { Sample } from '../statistics/samples.js';
import { type Content, type Html, markup } from './drawing/html.js';
import { coveragePercent } from './figures/intervals.js';
import { formatInterval, formatMean, formatWithUnit } from './numbers.js';
import { type ArrangedRun, type Contender, differenceOf, samplesAlong } from './run.js';

/** Estimators that one finding speaks of. */
const MOST_NAMED = 3;

const named = ({ name }: Contender): Html => markup`<b>${name}</b>`;
const listed = (items: Content[], separator: string): Content =>
  items.map((item, at) => [at > 0 && separator, item]);

/** The contenders that have a figure, from the smallest to the largest. */
const ranked = (contenders: readonly Contender[], figureOf: (contender: Contender) => Interval | null) =>
  contenders
    .flatMap((contender) => {
      const figure = figureOf(contender);
      return figure ? { who: named(contender), figure } : [];
    })
    .sort((a, b) => a.figure.mean - b.figure.mean);

function efficiency({ contenders }: ArrangedRun): Content {
  const [best, ...others] = ranked(contenders, ({ pooled }) => pooled.efficiency).reverse();
  const worst = others.at(-1);
  if (!best) return null;
  if (!worst) return markup`${best.who} has an efficiency of ${formatInterval(best.figure)}.`;
  return markup`${best.who} has the highest efficiency, ${formatInterval(best.figure)}, and ${worst.who} the lowest, ${formatInterval(worst.figure)}.`;
}

function revenue({ contenders }: ArrangedRun): Content {
  const [best, ...others] = ranked(contenders, ({ pooled }) => pooled.expectedRevenueGapPercent);
  const worst = others.at(-1);
  if (!best) return 'Not even a perfect forecast earns anything, so there is no revenue gap.';
  const loses = markup`In expectation ${best.who} loses ${formatWithUnit(best.figure, '%')} of a perfect forecast's revenue`;
  return markup`${loses}${worst && markup`, which is the least; ${worst.who} loses the most, ${formatWithUnit(worst.figure, '%')}`}.`;
}

function verdict(subject: string, difference: Interval | null, unit: string): string[] {
  if (!difference || widthOf(difference) === null) return [];
  const predicate = ['is significantly lower', 'does not differ significantly', 'is significantly higher'];
  return [
    `${subject} ${predicate[sideOf(difference) + 1]}, a difference of ${formatWithUnit(difference, unit)}`,
  ];
}

const verdicts = (inEfficiency: Interval | null, inGap: Interval | null): string =>
  [...verdict('efficiency', inEfficiency, ''), ...verdict('the expected gap', inGap, ' points')].join('; ');

/** The two that lose least, and the paper's closest pair. */
function closePairs({ contenders, byRevenue: [best, second] }: ArrangedRun): Content[] {
  const [ukf, mle] = ['ukf', 'mle'].map((type) => {
    const ofType = contenders.filter((contender) => contender.type === type);
    return ofType.find(({ name }) => name === type) ?? ofType[0];
  });
  const pairs = [
    [ukf, mle],
    ...([ukf, mle].includes(best) && [ukf, mle].includes(second) ? [] : [[best, second]]),
  ];
  return pairs
    .filter((pair) => pair.every(Boolean))
    .map(([own, other]) => {
      const text = verdicts(
        differenceOf(own, other, 'efficiency'),
        differenceOf(own, other, 'expectedRevenueGapPercent'),
      );
      return text && markup`${named(own)} against ${named(other)}, paired: ${text}.`;
    });
}

function sweepEffects({ sweeps, byRevenue }: ArrangedRun): Content[] {
  return sweeps.flatMap(({ setting }, axis) => {
    const swept = byRevenue.filter((contender) => samplesAlong(contender, axis).length > 1);
    return swept.slice(0, MOST_NAMED).map((contender) => {
      const [first, last] = [samplesAlong(contender, axis)[0], contender.sample];
      const [inEfficiency, inGap] = [measures.efficiency, measures.expectedRevenueGapPercent].map((measure) =>
        measuredDifference(last.cells, first.cells, measure),
      );
      const text = verdicts(inEfficiency, inGap);
      return (
        text &&
        markup`${named(contender)} with ${setting} at ${String(last.point[axis])} against ${String(first.point[axis])}: ${text}.`
      );
    });
  });
}

/** The `assumedDrift` of the highest likelihood, and the values that cannot be told from it. */
function favouredDrift({ sweeps, byRevenue }: ArrangedRun): Content[] {
  const axis = sweeps.findIndex(({ setting }) => setting === 'assumedDrift');
  if (axis < 0) return [];
  const findings = byRevenue.flatMap((contender) => {
    const [best, ...others] = samplesAlong(contender, axis)
      .flatMap((sample) => {
        const figure = measured(sample.cells, logLikelihoodMeasure);
        return figure ? { ...sample, figure } : [];
      })
      .sort((a, b) => b.figure.mean - a.figure.mean);
    if (others.length === 0) return [];
    const close = others
      .filter(({ cells }) => {
        const difference = measuredDifference(cells, best.cells, logLikelihoodMeasure);
        return !difference || sideOf(difference) === 0;
      })
      .map(({ point }) => point[axis]);
    const verdict =
      close.length > 0
        ? `but not significantly more than at ${close.join(', ')}`
        : 'significantly more than at any other value';
    return markup`For ${named(contender)} the bookings are likeliest with assumedDrift at ${String(best.point[axis])}, ${verdict}.`;
  });
  return findings.slice(0, MOST_NAMED);
}

/** How many times as wide the simulated gap's interval is as the expected gap's. */
export function narrowing(pooled: Contender['pooled']): number | null {
  const [simulated, expected] = [pooled.revenueGapPercent, pooled.expectedRevenueGapPercent].map(
    (gap) => gap && widthOf(gap),
  );
  return simulated && expected ? simulated / expected : null;
}

function sharperGap({ byRevenue: [best] }: ArrangedRun): Content {
  const ratio = narrowing(best.pooled);
  return (
    ratio !== null &&
    markup`For ${named(best)}, the interval of the simulated gap is ${ratio.toFixed(1)} times as wide as that of the expected gap.`
  );
}

function coverage({ contenders }: ArrangedRun): Content {
  const filters = ranked(contenders, ({ sample }) => measured(sample.cells, coveragePercent)).reverse();
  const shown = filters.length > MOST_NAMED ? [filters[0], filters[filters.length - 1]] : filters;
  const shares = shown.map(({ who, figure }) => markup`${figure.mean.toFixed(0)}% for ${who}`);
  const text = shown === filters ? listed(shares, ', ') : markup`from ${listed(shares, ' down to ')}`;
  return shown.length > 0 && markup`A filter's own 95% intervals hold the truth this often: ${text}.`;
}

/** The simulated gap of the last quarter of the departures minus that of the first. */
function worsening(cells: Cells): Interval | null {
  const quarter = Math.ceil(cells[0][0].curves.revenue.length / 4);
  const gap = ({ curves }: SimulationRow, ...range: number[]): [number, number] => {
    const [own, perfect] = [curves.revenue, curves.perfectRevenue].map((curve) => sum(curve.slice(...range)));
    return [100 * (perfect - own), perfect];
  };
  return pairedDifference(
    cells.map((cell) => cell.map((row) => gap(row, -quarter))),
    cells.map((cell) => cell.map((row) => gap(row, 0, quarter))),
  );
}

function decline({ contenders }: ArrangedRun): Content {
  const worst = ranked(contenders, ({ sample }) => worsening(sample.cells)).at(-1);
  if (!worst || sideOf(worst.figure, 1) <= 0) return null;
  return markup`${worst.who} loses ground: its simulated gap is ${formatWithUnit(worst.figure, ' points')} larger in the last quarter of the departures than in the first.`;
}

function seats({ byRevenue }: ArrangedRun): Content {
  const clauses = [...new Set([byRevenue[0], byRevenue[byRevenue.length - 1]])].flatMap((contender) => {
    const [denied, empty] = Object.values(SEAT_MEASURES).map((count) =>
      measuredMean(contender.sample.cells, count),
    );
    return denied && empty
      ? markup`${named(contender)} denies boarding to ${formatMean(denied)} passengers and flies ${formatMean(empty)} seats empty`
      : [];
  });
  return clauses.length > 0 && markup`In a departure, ${listed(clauses, '; ')}.`;
}

function hasCollapsed({ cells }: Sample): boolean {
  const rows = cells.flat();
  return rows.filter(({ collapsed }) => collapsed).length > rows.length / 2;
}

function collapse({ contenders }: ArrangedRun): Content {
  const collapsed = contenders.filter(({ sample }) => hasCollapsed(sample));
  return (
    collapsed.length > 0 &&
    markup`In most simulations of ${listed(collapsed.map(named), ', ')}, ${COLLAPSED}.`
  );
}

/** Sentences on what a run shows. None calls a difference real unless its interval is clear of 0. */
export const findingsOf = (run: ArrangedRun): Content[] =>
  [
    efficiency(run),
    revenue(run),
    ...closePairs(run),
    ...sweepEffects(run),
    ...favouredDrift(run),
    seats(run),
    decline(run),
    sharperGap(run),
    coverage(run),
    collapse(run),
    run.study.replications === 1 &&
      'One replication gives no intervals, so any of these figures may be chance.',
  ].filter(Boolean);
