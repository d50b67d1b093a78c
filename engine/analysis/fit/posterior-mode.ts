/*
 * Finds the mode of a likelihood times an independent normal prior, for a likelihood that is dear to evaluate and has
 * no gradient. Each step is Newton's. The gradient comes from forward differences, and the curvature from the outer
 * products of each observation's own gradient (Berndt, Hall, Hall and Hausman 1974), so it costs no further evaluation.
 */
import { solve } from '../../support/solve.js';
import { sum } from '../../support/sum.js';
import { square } from './squares.js';

const MOST_STEPS = 15;
const DIFFERENCE = 0.05;
/** No coordinate moves further in one step. */
const LONGEST_STEP = 2;
/** A gain in log-posterior that is too small to matter: the point is then well within the mode's 95% region. */
const NEGLIGIBLE = 1.5;

export interface NormalPrior {
  mean: readonly number[];
  sd: readonly number[];
}

/** @param logLikelihoods Of each observation, at a point. */
export async function findPosteriorMode(
  logLikelihoods: (point: readonly number[]) => Promise<Float64Array>,
  prior: NormalPrior,
  start = prior.mean,
): Promise<{ mode: readonly number[]; converged: boolean }> {
  const size = start.length;
  async function evaluate(point: readonly number[]) {
    const terms = await logLikelihoods(point);
    const distances = point.map((value, at) => square((value - prior.mean[at]) / prior.sd[at]));
    return { point, terms, height: sum(terms) - sum(distances) / 2 };
  }

  let best = await evaluate(start);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { point, terms, height } = best;
    const slopes: Float64Array[] = [];
    for (let at = 0; at < size; at++) {
      const moved = await logLikelihoods(point.with(at, point[at] + DIFFERENCE));
      slopes.push(moved.map((term, index) => (term - terms[index]) / DIFFERENCE));
    }
    const totals = slopes.map(sum);
    const gradient = totals.map((total, at) => total - (point[at] - prior.mean[at]) / square(prior.sd[at]));
    const rows = slopes.flatMap((own, row) => [
      ...slopes.map(
        (other, column) =>
          sum(own.map((slope, index) => slope * other[index])) -
          (totals[row] * totals[column]) / terms.length +
          (row === column ? 1 / square(prior.sd[row]) : 0),
      ),
      gradient[row],
    ]);
    const step = solve(Float64Array.from(rows), size);
    const promised = sum(step.map((length, at) => length * gradient[at])) / 2;
    const along = (length: number) =>
      evaluate(
        point.map((value, at) => value + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, length * step[at]))),
      );

    // Where the model is not quite right, the curvature is off by a factor, which a longer or a shorter step finds.
    let next = await along(1);
    const share = (next.height - height) / promised;
    const factor = share > 1.2 ? 2 : share > 0.5 ? 1 : 0.4;
    for (let length = factor; factor !== 1 && length > 0.02 && length < 10; length *= factor) {
      const other = await along(length);
      if (other.height > next.height || Number.isNaN(next.height)) next = other;
      else if (next.height > height) break;
    }
    if (next.height > height) best = next;
    if (best.height < height + NEGLIGIBLE) return { mode: best.point, converged: Number.isFinite(height) };
  }
  return { mode: best.point, converged: false };
}
