import type { EstimateAnswer } from '../engine/analysis/estimate/estimate.js';
import { figuresOf, figureTables, formatFigure } from '../engine/analysis/estimate/intervals.js';
import type { Block } from '../engine/model/block.js';
import type { Market } from '../engine/model/market-fields.js';
import { formatTable } from './output.js';

/** An estimate as tables of slices that fit a terminal, with the elasticities below. */
export function describeEstimate(answer: Pick<EstimateAnswer, 'estimate' | 'sd'>, market: Market): string {
  const figures = figuresOf(answer, market);
  const tables = figureTables(figures, market, answer.sd ? 5 : 15).map((rows) => formatTable(rows));
  if (figures.elasticity.length > 0)
    tables.push(`Elasticity at 360, 60 and 0 days: ${figures.elasticity.map(formatFigure).join(', ')}`);
  return tables.join('\n\n');
}

export const describeBlock = (block: Block, market: Market): string =>
  describeEstimate({ estimate: block, sd: null }, market);
