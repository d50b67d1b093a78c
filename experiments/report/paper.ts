import { canonical } from '../../engine/support/canonical.js';
import design from '../studies/paper.json' with { type: 'json' };
import type { Study } from '../study-fields.js';
import { parseStudy } from '../study.js';
import { type Figure, figureOf, QUANTITIES } from './figures/figure.js';
import { drawForest, type Marked } from './figures/forest.js';
import type { ArrangedRun, Contender } from './run.js';

/** From the text of the paper's §5.5; its figures carry no numbers. */
export const PUBLISHED = {
  se: { title: 'Simple estimation', efficiency: 0, revenueGapPercent: null },
  mle: { title: 'Maximum likelihood', efficiency: null, revenueGapPercent: 0.25 },
  ukf: { title: 'Unscented Kalman filter', efficiency: null, revenueGapPercent: 0.4 },
  pf: { title: 'Particle filter', efficiency: 1 / 3, revenueGapPercent: 2.2 },
};

type PaperType = keyof typeof PUBLISHED;
export type PaperEstimators = Record<PaperType, Contender>;

const worldOf = (study: Study): string =>
  canonical({
    ...study,
    name: '',
    seed: 0,
    replications: 0,
    estimators: [],
    markets: study.markets.map(canonical).sort(),
  });

/**
 * The paper's four estimators, if the study has the paper's design. Its name, seed and labels make no difference, nor
 * do more replications or more estimators.
 */
export function paperEstimators({ study, contenders }: ArrangedRun): PaperEstimators | null {
  const paper = parseStudy(design);
  if (worldOf(study) !== worldOf(paper) || study.replications < paper.replications) return null;
  const choices = study.estimators.map((choice) => canonical({ ...choice, label: '' }));
  const found = paper.estimators.map(
    (choice) => [choice.type, contenders[choices.indexOf(canonical({ ...choice, label: '' }))]] as const,
  );
  return found.every(([, contender]) => contender) ? (Object.fromEntries(found) as PaperEstimators) : null;
}

export function paperFigure(estimators: PaperEstimators): Figure | null {
  const panels = (['efficiency', 'revenueGapPercent'] as const).map((measure) => ({
    title: measure === 'efficiency' ? 'Cramér-Rao bound ÷ squared error' : 'Loss against a perfect forecast',
    ...QUANTITIES[measure],
    filled: ({ pooled }: Contender) => pooled[measure],
    hollow({ type }: Contender): Marked | null {
      const mean = PUBLISHED[type as PaperType][measure];
      return mean === null ? null : { mean, low: null, high: null, text: `≈ ${Number(mean.toFixed(2))}` };
    },
  }));
  const rows = Object.values(estimators).map((contender) => ({
    ...contender,
    name: `${PUBLISHED[contender.type as PaperType].title} (${contender.name})`,
  }));
  return figureOf(
    'paper',
    "Efficiency and simulated revenue gap over all markets and volumes, beside the figures that the paper's text gives.",
    (description) =>
      drawForest(description, rows, panels, [
        'fareloop on synthetic markets, with 95% intervals',
        'Bartke et al. (2013) on airline data, where stated',
      ]),
  );
}
