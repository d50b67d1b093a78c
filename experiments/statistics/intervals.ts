import jStat from 'jstat';
import { sum } from '../../engine/support/sum.js';

/**
 * An estimate with its 95% interval. The bounds are null where there is none: one replication, or unbounded.
 *
 * @example
 * const isAboveZero = ({ low }: Interval) => low !== null && low > 0;
 */
export interface Interval {
  mean: number;
  low: number | null;
  high: number | null;
}

/** A numerator and a denominator for each replication. */
export interface Pairs extends ReadonlyArray<readonly [number, number]> {
  /** Where each replication drew its truth: the name of the fitted market. Cells of one name share their draws. */
  readonly drawnFrom?: string;
}

/** One replication's share in the error of an estimate, and the estimate. */
export interface Influence {
  mean: number;
  deviations: number[];
  drawnFrom?: string;
}

export const average = (values: readonly number[]): number => sum(values) / values.length;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Rounded, because the library's last digits follow the host's logarithm. */
const studentQuantile = (degreesOfFreedom: number): number =>
  Number(jStat.studentt.inv(0.975, degreesOfFreedom).toPrecision(6));

/** A ratio of means, linearised by the delta method. Null when the denominator is 0. */
export function ratioInfluence(pairs: Pairs): Influence | null {
  const denominator = average(pairs.map(([, below]) => below));
  if (!(denominator > 0)) return null;
  const mean = average(pairs.map(([above]) => above)) / denominator;
  return {
    mean,
    deviations: pairs.map(([above, below]) => (above - mean * below) / denominator),
    drawnFrom: pairs.drawnFrom,
  };
}

/** A ratio of paired means with Fieller's interval. Null when the denominator is 0. */
export function fieller(pairs: Pairs): Interval | null {
  const ratio = ratioInfluence(pairs);
  const count = pairs.length;
  if (!ratio || count < 2) return ratio && { mean: ratio.mean, low: null, high: null };
  // Solved for the distance from the ratio, which stays exact when the two are nearly equal, as revenues are.
  const denominator = average(pairs.map(([, below]) => below));
  const spreads = pairs.map(([, below]) => below / denominator - 1);
  const quantile = studentQuantile(count - 1);
  const moment = (a: number[], b: number[]): number =>
    (quantile * quantile * sum(a.map((value, index) => value * b[index]))) / (count * (count - 1));
  const leading = 1 - moment(spreads, spreads);
  if (leading <= 0) return { mean: ratio.mean, low: null, high: null };
  const cross = moment(ratio.deviations, spreads);
  const half = Math.sqrt(cross * cross + leading * moment(ratio.deviations, ratio.deviations));
  return {
    mean: ratio.mean,
    low: ratio.mean - (cross + half) / leading,
    high: ratio.mean - (cross - half) / leading,
  };
}

/**
 * The deviations of the independent terms of a sum. The real market is one more draw from a fit, not the mean of all
 * draws. So drawn cells get the variance of a prediction, s² (1 + 1/n) in place of s² / n, and those of one market are one term.
 */
function independentTerms(cells: readonly Influence[]): number[][] {
  const terms = new Map<string | number, number[]>();
  for (const [at, { deviations, drawnFrom }] of cells.entries()) {
    const factor = drawnFrom === undefined ? 1 : Math.sqrt(deviations.length + 1);
    const known = terms.get(drawnFrom ?? at);
    terms.set(
      drawnFrom ?? at,
      deviations.map((value, index) => factor * value + (known?.[index] ?? 0)),
    );
  }
  return [...terms.values()];
}

/** The equally weighted mean of estimates, with Welch and Satterthwaite's degrees of freedom. */
export function pool(cells: readonly Influence[]): Interval {
  const mean = average(cells.map((cell) => cell.mean));
  if (cells.some(({ deviations }) => deviations.length < 2)) return { mean, low: null, high: null };
  const terms = independentTerms(cells);
  const variances = terms.map(
    (deviations) => average(deviations.map((value) => value * value)) / (deviations.length - 1),
  );
  const total = sum(variances);
  if (total === 0) return { mean, low: mean, high: mean };
  const freedom =
    1 /
    sum(
      variances.map((variance, cell) => ((variance / total) * (variance / total)) / (terms[cell].length - 1)),
    );
  const half = (studentQuantile(freedom) * Math.sqrt(total)) / cells.length;
  return { mean, low: mean - half, high: mean + half };
}

/** Fieller's interval for one cell, and the pooled one for several. Null unless every cell has a ratio. */
export function pooledRatio(cells: readonly Pairs[]): Interval | null {
  if (cells.length === 1 && cells[0].drawnFrom === undefined) return fieller(cells[0]);
  const ratios = cells.map(ratioInfluence).filter((ratio) => ratio !== null);
  return ratios.length === cells.length ? pool(ratios) : null;
}

/**
 * The pooled ratio of `cells` minus that of `baselines`, which have the same replications in the same order. What a
 * replication does to both cancels. Null unless every cell has a ratio.
 */
export function pairedDifference(cells: readonly Pairs[], baselines: readonly Pairs[]): Interval | null {
  const differences: Influence[] = [];
  for (const [index, cell] of cells.entries()) {
    const [own, baseline] = [cell, baselines[index]].map(ratioInfluence);
    if (!own || !baseline) return null;
    differences.push({
      mean: own.mean - baseline.mean,
      deviations: own.deviations.map((deviation, at) => deviation - baseline.deviations[at]),
      drawnFrom: own.drawnFrom ?? baseline.drawnFrom,
    });
  }
  return pool(differences);
}

/** 1 if the whole interval lies above `value`, −1 if below, and 0 if it holds the value or has no bounds. */
export function sideOf({ low, high }: Interval, value = 0): number {
  if (low === null || high === null) return 0;
  return Number(low > value) - Number(high < value);
}

export const widthOf = ({ low, high }: Interval): number | null =>
  low === null || high === null ? null : high - low;

/** As `pairedDifference`, for replications that have nothing in common. Their numbers may differ. */
export function unpairedDifference(cells: readonly Pairs[], baselines: readonly Pairs[]): Interval | null {
  const terms: Influence[] = [];
  for (const [index, pairs] of [...cells, ...baselines].entries()) {
    const ratio = ratioInfluence(pairs);
    if (!ratio) return null;
    // `pool` divides by the number of terms, which is twice that of the cells.
    const factor = index < cells.length ? 2 : -2;
    terms.push({
      mean: factor * ratio.mean,
      deviations: ratio.deviations.map((value) => factor * value),
      drawnFrom: ratio.drawnFrom && `${factor} ${ratio.drawnFrom}`,
    });
  }
  return pool(terms);
}
