import { FLOOR } from '../../../kernels/floor.js';
import type { Block } from '../../model/block.js';
import type { Market } from '../../model/market-fields.js';
import { NORMAL_95 } from '../../support/normal.js';
import type { EstimateAnswer } from './estimate.js';

/** An estimate, with its 95% interval where the estimator has one. */
export interface ParameterEstimate {
  value: number;
  low?: number;
  high?: number;
}

export interface ParameterEstimates {
  /** The price-sensitive volume and each class's independent demand, by slice. */
  series: { name: string; figures: ParameterEstimate[] }[];
  /** At 360, 60 and 0 days. Empty in a market without price-sensitive demand, where it has no effect. */
  elasticity: ParameterEstimate[];
}

export const withInterval = (value: number, sd?: number): ParameterEstimate =>
  sd === undefined
    ? { value }
    : { value, low: Math.max(0, value - NORMAL_95 * sd), high: value + NORMAL_95 * sd };

/** An answer as people read it. */
export function figuresOf(
  { estimate, sd }: Pick<EstimateAnswer, 'estimate' | 'sd'>,
  { classes }: Market,
): ParameterEstimates {
  const read = (part: (block: Block) => number[]): ParameterEstimate[] => {
    const sds = sd && part(sd);
    return part(estimate).map((value, index) => withInterval(value, sds?.[index]));
  };
  const series = classes.map(({ name }, index) => ({
    name,
    figures: read(({ independent }) => independent.map((row) => row[index])),
  }));
  const volume = read((block) => block.volume);
  if (volume.every(({ value, high = value }) => high < 10 * FLOOR)) return { series, elasticity: [] };
  return {
    series: [{ name: 'volume', figures: volume }, ...series],
    elasticity: read((block) => block.elasticity),
  };
}

const short = (value: number): string =>
  value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : value >= 0.1 || value < 0.0005 ? 2 : 3);

export const formatFigure = ({ value, low, high }: ParameterEstimate): string =>
  low === undefined || high === undefined ? short(value) : `${short(value)} (${short(low)}–${short(high)})`;

/** Tables with a row for each slice, header first, and at most `columns` series in each. */
export function figureTables(
  { series }: ParameterEstimates,
  { sliceEdges }: Market,
  columns: number,
): string[][][] {
  const tables = Math.ceil(series.length / columns);
  const width = Math.ceil(series.length / tables);
  return Array.from({ length: tables }, (_, table) => {
    const shown = series.slice(table * width, (table + 1) * width);
    const rows = sliceEdges
      .slice(0, -1)
      .map((edge, slice) => [String(edge), ...shown.map(({ figures }) => formatFigure(figures[slice]))]);
    return [['days before', ...shown.map(({ name }) => name)], ...rows];
  });
}
