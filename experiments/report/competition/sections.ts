import { markup } from '../drawing/html.js';
import type { ArrangedRun } from '../run.js';
import type { Section } from '../section.js';
import { classMixFigure, elasticityFigure, lossesFigure, overTimeFigure } from './figures.js';
import { findingsOf } from './findings.js';
import { MOST_SHOWN, type Scene, scenesOf } from './meetings.js';
import { elasticityTable, payoffTable, resultsTable } from './tables.js';

/** Competitions and volumes earn amounts that cannot be pooled, so each has its own sections. */
function sceneSections({ study, sweeps }: ArrangedRun, scene: Scene, place: number): Section[] {
  const { title, competition } = scene;
  const [{ name: first }] = competition.airlines;
  const hasPayoffs = competition.airlines.length > 1 && sweeps.some(({ setting }) => setting === 'rivals');
  return [
    {
      heading: `${title}: results`,
      introduction: `Means of a departure for ${first}, with 95% intervals. All systems meet the same passengers, so a gain is known far better than the revenues themselves; a bold one is clear of 0. Yield is the revenue for each passenger and ${competition.hasDistances ? 'unit of distance' : 'leg'}.`,
      ending: resultsTable(scene),
    },
    {
      heading: `${title}: payoffs`,
      introduction: `The revenue of ${first}, and after the stroke the mean of its rivals. The best reply to each rival is bold. Below stands the percent by which ${first} earns more than in the first cell.`,
      ending: hasPayoffs && payoffTable(scene),
    },
    {
      heading: `${title}: over time`,
      figures: [overTimeFigure(study, scene, place), classMixFigure(study, scene, place)],
    },
    {
      heading: `${title}: lost passengers and elasticity`,
      figures: [lossesFigure(scene, place), elasticityFigure(study, scene, place)],
      ending: elasticityTable(scene),
    },
  ];
}

export function competitionSections(run: ArrangedRun): Section[] {
  const scenes = scenesOf(run);
  const meetings = scenes.flatMap(({ rounds }) => rounds.flatMap((round) => round.meetings)).length;
  const isCut =
    meetings < run.contenders.flatMap(({ samples }) => samples.flatMap(({ cells }) => cells)).length;
  const findings = scenes.map(
    (scene) =>
      markup`<h3>${scene.title}</h3><ul>${findingsOf(scene).map((finding) => markup`<li>${finding}</li>\n`)}</ul>`,
  );
  return [
    {
      heading: 'Findings',
      introduction: isCut
        ? `This page shows at most ${MOST_SHOWN.scenes} competitions and volumes, ${MOST_SHOWN.rivals} rivals and ${MOST_SHOWN.systems} systems; airlines.csv has all.`
        : '',
      ending: findings,
    },
    ...scenes.flatMap((scene, place) => sceneSections(run, scene, place)),
  ];
}
