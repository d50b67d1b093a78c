import { meanOf, type Measure, measured, measures } from '../../statistics/measures.js';
import { allCells, type Selection } from '../../statistics/samples.js';
import { type ArrangedRun, differenceOf, MOST_DRAWN } from '../run.js';
import { DIFFERENCES, type Figure, figureOf, panelsBy, QUANTITIES, SPLITS } from './figure.js';
import { drawForest, type ForestPanel } from './forest.js';

/** The pooled figure, and the same by volume and by market. */
function pooledAndSplit(
  run: ArrangedRun,
  name: string,
  caption: (scope: string) => string,
  panel: (of: Selection) => ForestPanel,
  kinds?: string[],
): (Figure | null)[] {
  const draw = (panels: ForestPanel[]) => (description: string) =>
    drawForest(description, run.drawn, panels, kinds);
  return [
    figureOf(name, caption('over all markets and volumes'), draw([panel(allCells)])),
    ...SPLITS.map((split) =>
      figureOf(
        `${name}-by-${split}`,
        caption(`by ${split}`),
        draw(panelsBy(split, run).map(({ title, of }) => ({ title, ...panel(of) }))),
      ),
    ),
  ];
}

const efficiencyPanel = (of: Selection, measure: Measure = measures.efficiency): ForestPanel => ({
  ...QUANTITIES.efficiency,
  filled: ({ sample }) => measured(of(sample), measure),
});

/** The paper's figures 2 to 4. */
export const efficiencyFigures = (run: ArrangedRun): (Figure | null)[] =>
  pooledAndSplit(
    run,
    'efficiency',
    (scope) =>
      `Efficiency ${scope}, with 95% intervals. At the dashed line an estimator's error equals the bound.`,
    efficiencyPanel,
  );

/** The paper's figures 5 to 7. */
export const revenueGapFigures = (run: ArrangedRun): (Figure | null)[] =>
  pooledAndSplit(
    run,
    'revenue-gap',
    (scope) => `Revenue lost against a perfect forecast ${scope}, with 95% intervals.`,
    (of) => ({
      ...QUANTITIES.revenueGapPercent,
      filled: ({ sample }) => measured(of(sample), measures.expectedRevenueGapPercent),
      hollow: ({ sample }) => measured(of(sample), measures.revenueGapPercent),
    }),
    ['expected, without sales noise', 'simulated'],
  );

export function groupsFigure({ drawn }: ArrangedRun): Figure | null {
  const groups = new Set(drawn.flatMap(({ sample }) => Object.keys(sample.cells[0][0].groups)));
  const panels = [...groups].slice(0, MOST_DRAWN.panels).map((group) => ({
    title: group,
    ...efficiencyPanel(allCells, (row) => [
      row.groups[group]?.bound ?? 0,
      row.groups[group]?.squaredError ?? 0,
    ]),
  }));
  return figureOf(
    'efficiency-by-group',
    'Efficiency by parameter group, with 95% intervals. The overall efficiency follows the group with the largest errors.',
    (description) => drawForest(description, drawn, panels),
  );
}

export const coveragePercent = meanOf(({ coverage }) => (coverage === null ? null : 100 * coverage));

export const coverageFigure = ({ drawn }: ArrangedRun): Figure | null =>
  figureOf(
    'coverage',
    "How often a filter's own 95% intervals hold the true parameter. Left of the dashed line it is too sure of itself.",
    (description) =>
      drawForest(description, drawn, [
        {
          label: 'Intervals that hold the truth, %',
          reference: 95,
          linear: true,
          filled: ({ sample }) => measured(sample.cells, coveragePercent),
        },
      ]),
  );

export function differencesFigure({ drawn, baseline }: ArrangedRun): Figure | null {
  const others = drawn.filter((contender) => contender !== baseline);
  const panels = DIFFERENCES.map(({ measure, ...quantity }): ForestPanel => ({
    title: `Minus ${baseline.name}`,
    ...quantity,
    filled: (contender) => differenceOf(contender, baseline, measure),
  }));
  return figureOf(
    'differences',
    `Efficiency and expected revenue gap minus those of ${baseline.name}, with paired 95% intervals. An interval clear of the dashed line is a real difference.`,
    (description) => drawForest(description, others, panels),
  );
}
