import type { SimulationRow } from '../../row.js';
import { meanOf, type Measure, measured, measuredDifference, measures } from '../../statistics/measures.js';
import { allCells, pairedSamples } from '../../statistics/samples.js';
import type { ArrangedRun } from '../run.js';
import { milliseconds } from './cost.js';
import { DIFFERENCES, type Figure, figureOf, panelsBy, QUANTITIES, SPLITS } from './figure.js';
import { drawLines, type LinePanel } from './lines.js';

const over =
  (measure: Measure, select = allCells): LinePanel['of'] =>
  ({ samples }) =>
    samples.map((sample) => measured(select(sample), measure));

const SWEPT = [
  {
    file: 'efficiency',
    words: 'Efficiency',
    measure: measures.efficiency,
    ...QUANTITIES.efficiency,
  },
  {
    file: 'revenue-gap',
    words: 'Expected revenue gap',
    measure: measures.expectedRevenueGapPercent,
    ...QUANTITIES.expectedRevenueGapPercent,
  },
];

function particlePanels({ study }: ArrangedRun): LinePanel[] {
  const resampled = ({ resamplings }: SimulationRow): number | null =>
    resamplings === null ? null : (100 * resamplings) / study.departures;
  return [
    { label: 'Effective sample size', of: over(meanOf((row) => row.effectiveSampleSize)) },
    { label: 'Resamplings per 100 departures', linear: true, of: over(meanOf(resampled)) },
    {
      label: 'Time per departure, ms',
      of: ({ samples }) => samples.map((sample) => milliseconds(sample, study)),
    },
  ];
}

/** Lines over the swept setting; nothing for a study without one. */
export function sweepFigures(run: ArrangedRun): (Figure | null)[] {
  const { sweep } = run.study;
  if (!sweep) return [];
  const { baseline } = run;
  const lines = (name: string, caption: string, panels: LinePanel[], contenders = run.drawn): Figure | null =>
    figureOf(name, caption, (description) => drawLines(description, sweep, contenders, panels));
  const levels = run.drawn.some(({ sample }) => sample.sweep === null)
    ? ' A level with a band is an estimator without that option.'
    : '';
  const sweepsParticles = run.drawn.some(
    ({ sample }) => sample.sweep !== null && sample.cells[0][0].effectiveSampleSize !== null,
  );
  return [
    lines(
      'sweep',
      `Efficiency and expected revenue gap over ${sweep.setting}, with 95% intervals.${levels}`,
      SWEPT.map((panel) => ({ ...panel, of: over(panel.measure) })),
    ),
    lines(
      'sweep-differences',
      `Efficiency and expected revenue gap minus those of ${baseline.name}, over ${sweep.setting}, with paired 95% intervals.`,
      DIFFERENCES.map(({ measure, ...quantity }) => ({
        title: `Minus ${baseline.name}`,
        ...quantity,
        of: ({ samples }) =>
          pairedSamples(samples, baseline.samples).map(([own, other]) =>
            measuredDifference(own.cells, other.cells, measures[measure]),
          ),
      })),
      run.drawn.filter((contender) => contender !== baseline),
    ),
    ...SWEPT.flatMap((panel) =>
      SPLITS.map((split) =>
        lines(
          `sweep-${panel.file}-by-${split}`,
          `${panel.words} over ${sweep.setting} by ${split}, with 95% intervals.`,
          panelsBy(split, run).map(({ title, of }) => ({ ...panel, title, of: over(panel.measure, of) })),
        ),
      ),
    ),
    lines(
      'sweep-particles',
      `The particle filters over ${sweep.setting}: the effective sample size before resampling, how often they resample, and the time that they took on this run's machine.`,
      sweepsParticles ? particlePanels(run) : [],
    ),
  ];
}
