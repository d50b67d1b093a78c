import { fitCaveats } from '../fitted-markets.js';
import type { SimulationRow } from '../row.js';
import { subjectField } from '../subjects.js';
import type { Summary } from '../summary.js';
import { claimsOf } from './claims.js';
import { competitionSections } from './competition/sections.js';
import { type Content, markup } from './drawing/html.js';
import { figure, page } from './drawing/page.js';
import { costFigure } from './figures/cost.js';
import { atLastValue, type Figure, SPLITS } from './figures/figure.js';
import { flightFigure } from './figures/flight.js';
import {
  coverageFigure,
  differencesFigure,
  efficiencyFigures,
  groupsFigure,
  revenueGapFigures,
} from './figures/intervals.js';
import { learningFigure } from './figures/learning.js';
import { networkFigures } from './figures/network.js';
import { overbookingFigure } from './figures/overbooking.js';
import { revenueCurveFigures } from './figures/revenue-curves.js';
import { sweepFigures } from './figures/sweep.js';
import { findingsOf } from './findings.js';
import { counted } from './numbers.js';
import { paperEstimators, paperFigure } from './paper.js';
import { type ArrangedRun, arrangeRun, lastValues, MOST_DRAWN } from './run.js';
import type { Section } from './section.js';
import {
  claimsTable,
  designTables,
  differencesTable,
  estimatorMeasuresTable,
  resultsTable,
} from './tables.js';

function design({ study, provenance, parts, sweeps }: ArrangedRun): string {
  const sizes = [
    counted(study.estimators.length, 'estimator'),
    counted(parts.market.length, subjectField(study).slice(0, -1)),
    counted(parts.volume.length, 'volume'),
    counted(study.replications, 'replication'),
    ...sweeps.map(({ setting, values }) => `${counted(values.length, 'value')} of ${setting}`),
  ];
  return `${counted(provenance.simulations, 'simulation')} of ${counted(study.departures, 'departure')}, measured after a burn-in of ${study.burnIn}: ${sizes.join(', ')}. fareloop ${provenance.version}, backend ${provenance.backend}, seed ${study.seed}.`;
}

/** What a reader would otherwise wonder about. */
function notes({ sweeps, contenders, parts }: ArrangedRun): string[] {
  return [
    ...(sweeps.length > 0
      ? [
          `Unless it says otherwise, a finding is for ${lastValues(sweeps)}, the sweep's last ${sweeps.length > 1 ? 'values' : 'value'}.`,
        ]
      : []),
    ...(contenders.length > MOST_DRAWN.estimators
      ? [`Figures show the first ${MOST_DRAWN.estimators} estimators; summary.json has all.`]
      : []),
    ...SPLITS.filter((split) => parts[split].length > MOST_DRAWN.panels).map(
      (split) => `Figures by ${split} show the first ${MOST_DRAWN.panels}; summary.json has all.`,
    ),
  ];
}

function besideThePaper(run: ArrangedRun): Section[] {
  const estimators = paperEstimators(run);
  if (!estimators) return [];
  return [
    {
      heading: 'Beside the paper',
      introduction:
        "This study has the design of Bartke, Cleophas and Kliewer (2013), Airline Revenue Management as a Control Problem. Their markets were calibrated on airline data that is not public. Ours have the same sizes and are synthetic, so the figures compare in order and size, not digit by digit. Below, a figure agrees if it lies in this run's interval, and an ordering if it is significant here.",
      figures: [paperFigure(estimators)],
      ending: claimsTable(claimsOf(run, estimators)),
    },
  ];
}

function caveatsOf({ study }: ArrangedRun): Content {
  const markets = fitCaveats(study).map(
    ({ market, treatment, caveats }) =>
      markup`<p><b>${market}</b> ${treatment}</p>${caveats.length > 0 && markup`<ul>${caveats.map((caveat) => markup`<li>${caveat}</li>\n`)}</ul>`}`,
  );
  return markets.length > 0 && markets;
}

const sectionsOf = (run: ArrangedRun): Section[] => [
  { heading: 'What the history left open', ending: caveatsOf(run) },
  {
    heading: 'Findings',
    introduction: notes(run).join(' '),
    ending: markup`<ul>${findingsOf(run).map((finding) => markup`<li>${finding}</li>\n`)}</ul>`,
  },
  {
    heading: 'Results',
    introduction:
      "Efficiency is the trace of the posterior Cramér-Rao bound over the squared error: 1 is as good as the bookings allow, and noise or the floor of a parameter can carry it past 1. The revenue gap is the share of a perfect forecast's revenue that is lost. The expected gap is the same without the noise of sales, which makes its interval narrower. Markets and volumes weigh equally, and brackets hold 95% intervals.",
    ending: resultsTable(run),
  },
  ...besideThePaper(run),
  {
    heading: `The sweep over ${run.sweeps.map(({ setting }) => setting).join(' and ')}`,
    figures: sweepFigures(run),
  },
  {
    heading: 'Paired differences',
    introduction:
      'In a replication all estimators meet the same demand and the same customers, so a difference is known far better than two overlapping intervals suggest. A bold one is clear of 0. Each interval stands alone: of twenty differences that are truly 0, about one will be bold.',
    figures: atLastValue(run, [differencesFigure(run)]),
    ending: run.contenders.length > 1 && differencesTable(run),
  },
  {
    heading: 'Forecast quality',
    figures: atLastValue(run, [
      ...efficiencyFigures(run),
      groupsFigure(run),
      learningFigure(run),
      coverageFigure(run),
    ]),
  },
  {
    heading: "The estimators' own measures",
    introduction:
      'Means per departure, with 95% intervals. The log-likelihood is that of the bookings as the estimator foresaw them, minus that under the true demand: 0 would be perfect.',
    ending: estimatorMeasuresTable(run),
  },
  { heading: 'Revenue', figures: atLastValue(run, [...revenueGapFigures(run), ...revenueCurveFigures(run)]) },
  { heading: 'The network', figures: networkFigures(run) },
  {
    heading: 'Overbooking',
    introduction:
      "Revenue is net of refunds and of the cost of denied boardings. The perfect forecast knows the rates of cancellation too. Where these differ between classes, the expected gap takes their mean over the perfect forecast's bookings, so check it against the simulated gap.",
    figures: atLastValue(run, [overbookingFigure(run)]),
  },
  { heading: 'One flight', figures: atLastValue(run, [flightFigure(run)]) },
  {
    heading: 'Computing time',
    figures: run.sweepsOption ? [costFigure(run)] : atLastValue(run, [costFigure(run)]),
  },
];

const reproducing = (run: ArrangedRun): Section => ({
  heading: 'Reproducing this run',
  introduction:
    'The whole study is the field "study" of summary.json: save it as a file and give that to "fareloop run". On the wasm backend the same version then gives the same figures, other than times, on any machine.',
  ending: designTables(run),
});

/** A run's page, and its figures one by one. */
export function drawReport(
  summary: Summary,
  rows: readonly SimulationRow[],
): { html: string; figures: Figure[] } {
  const run = arrangeRun(summary, rows);
  const sections = [
    ...(run.study.competitions ? competitionSections(run) : sectionsOf(run)),
    reproducing(run),
  ]
    .map((section) => ({ ...section, figures: (section.figures ?? []).filter((drawn) => drawn !== null) }))
    .filter(({ figures, ending }) => figures.length > 0 || ending);
  const body = sections.map(({ heading, introduction, figures, ending }) => [
    markup`<h2>${heading}</h2>\n`,
    introduction && markup`<p>${introduction}</p>\n`,
    figures.map(({ svg, caption }) => figure(svg, caption)),
    ending,
  ]);
  return {
    html: page(`Study: ${summary.study.name}`, [markup`<p>${design(run)}</p>\n`, body]),
    figures: sections.flatMap(({ figures }) => figures),
  };
}
