import type { SimulationRow } from '../../row.js';
import {
  logLikelihoodMeasure,
  meanOf,
  type Measure,
  measured,
  measuredDifference,
  measures,
} from '../../statistics/measures.js';
import { allCells, pairedSamples } from '../../statistics/samples.js';
import type { Sweep } from '../../sweep-settings.js';
import { shorten } from '../drawing/labels.js';
import { type ArrangedRun, MOST_DRAWN, samplesAlong } from '../run.js';
import { milliseconds } from './cost.js';
import { atLastValue, DIFFERENCES, type Figure, figureOf, panelsBy, QUANTITIES, SPLITS } from './figure.js';
import { drawLines, type LinePanel } from './lines.js';

const over =
  (measure: Measure, select = allCells, held = {}): LinePanel['of'] =>
  (contender) =>
    samplesAlong(contender, 0, held).map((sample) => measured(select(sample), measure));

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

const levelsNote = ({ drawn }: ArrangedRun): string =>
  drawn.some(({ sample }) => sample.point[0] === null)
    ? ' A level with a band is an estimator without that option.'
    : '';

function particlePanels({ study }: ArrangedRun): LinePanel[] {
  const resampled = ({ resamplings }: SimulationRow): number | null =>
    resamplings === null ? null : (100 * resamplings) / study.departures;
  return [
    { label: 'Effective sample size', of: over(meanOf((row) => row.effectiveSampleSize)) },
    { label: 'Resamplings per 100 departures', linear: true, of: over(meanOf(resampled)) },
    {
      label: 'Time per departure, ms',
      of: (contender) => samplesAlong(contender, 0).map((sample) => milliseconds(sample, study)),
    },
  ];
}

/** Lines over the first swept setting, in a panel for each value of the setting on this `axis`. */
function twoSettingFigures(run: ArrangedRun, axis: number): (Figure | null)[] {
  const [first, second] = [run.sweeps[0], run.sweeps[axis]];
  const figures = SWEPT.map((panel) =>
    figureOf(
      `sweep-${panel.file}-by-setting-${axis + 1}`,
      `${panel.words} over ${first.setting} at each ${second.setting}, with 95% intervals.${levelsNote(run)}`,
      (description) =>
        drawLines(
          description,
          first,
          run.drawn,
          second.values.slice(0, MOST_DRAWN.panels).map((value) => ({
            ...panel,
            title: shorten(`${second.setting} ${value}`, 60),
            of: over(panel.measure, allCells, { [axis]: value }),
          })),
        ),
    ),
  );
  return atLastValue({ sweeps: run.sweeps.filter((sweep) => sweep !== first && sweep !== second) }, figures);
}

function oneSettingFigures(run: ArrangedRun, sweep: Sweep): (Figure | null)[] {
  const { baseline } = run;
  const lines = (name: string, caption: string, panels: LinePanel[], contenders = run.drawn): Figure | null =>
    figureOf(name, caption, (description) => drawLines(description, sweep, contenders, panels));
  const sweepsParticles = run.drawn.some(
    ({ sample }) => sample.point[0] !== null && sample.cells[0][0].effectiveSampleSize !== null,
  );
  return [
    lines(
      'sweep',
      `Efficiency and expected revenue gap over ${sweep.setting}, with 95% intervals.${levelsNote(run)}`,
      SWEPT.map((panel) => ({ ...panel, of: over(panel.measure) })),
    ),
    lines(
      'sweep-differences',
      `Efficiency and expected revenue gap minus those of ${baseline.name}, over ${sweep.setting}, with paired 95% intervals.`,
      DIFFERENCES.map(({ measure, ...quantity }) => ({
        title: `Minus ${baseline.name}`,
        ...quantity,
        of: (contender) =>
          pairedSamples(samplesAlong(contender, 0), samplesAlong(baseline, 0)).map(([own, other]) =>
            measuredDifference(own.cells, other.cells, measures[measure]),
          ),
      })),
      run.drawn.filter((contender) => contender !== baseline),
    ),
    lines(
      'sweep-likelihood',
      `The log-likelihood of a departure's bookings over ${sweep.setting}, minus that under the true demand, with 95% intervals. The bookings favour the highest.`,
      [{ label: 'Log-likelihood', reference: 0, linear: true, of: over(logLikelihoodMeasure) }],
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

/** Every figure runs over the first swept setting. There is none for a study without a sweep. */
export function sweepFigures(run: ArrangedRun): (Figure | null)[] {
  const [first, ...others] = run.sweeps;
  if (!first) return [];
  return [
    ...others.flatMap((_, at) => twoSettingFigures(run, at + 1)),
    ...atLastValue({ sweeps: others }, oneSettingFigures(run, first)),
  ];
}
