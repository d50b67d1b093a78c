import type { CsvCell } from '../../files/csv.js';
import type { Block } from '../../model/block.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimateAnswer } from './estimate.js';
import { withInterval } from './intervals.js';
import { ANCHOR_DAYS } from './on-sale.js';

export const ESTIMATE_COLUMNS = [
  'market',
  'parameter',
  'days_before',
  'class',
  'estimate',
  'sd',
  'low',
  'high',
];

/** An estimate as a tidy table: a row for each parameter. */
export function estimateRows(name: string, { estimate, sd }: EstimateAnswer, market: Market): CsvCell[][] {
  function row(parameter: string, days: number, className: string | null, of: (block: Block) => number) {
    const spread = sd ? of(sd) : undefined;
    const { value, low, high } = withInterval(of(estimate), spread);
    return [name, parameter, days, className, value, spread, low, high];
  }
  const openings = market.sliceEdges.slice(0, -1);
  return [
    ...openings.flatMap((days, slice) =>
      market.classes.map((each, index) =>
        row('independent', days, each.name, (block) => block.independent[slice][index]),
      ),
    ),
    ...openings.map((days, slice) => row('volume', days, null, (block) => block.volume[slice])),
    ...ANCHOR_DAYS.map((days, anchor) => row('elasticity', days, null, (block) => block.elasticity[anchor])),
  ];
}
