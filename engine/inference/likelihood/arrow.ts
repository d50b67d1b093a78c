import type { HybridShape } from '../../../kernels/hybrid-shape.js';

/** The least pivot, where the prior alone gives 1. It keeps a step uphill where the likelihood is not concave. */
const LEAST_PIVOT = 0.05;

/**
 * The gradient and minus the Hessian of a hybrid log-likelihood (eqs. 26–27). Each cell's own demand meets only its
 * slice's volume and elasticity, and slices meet only in the three anchors, so a Newton step costs O(n).
 * Entries named `…Elasticity` are by the slice's elasticity, not by an anchor.
 */
export class Arrow {
  /** Per parameter. */
  readonly gradient: Float64Array;
  /** Per cell, then per volume. */
  readonly diagonal: Float64Array;
  readonly withElasticity: Float64Array;
  /** Per cell. */
  readonly withVolume: Float64Array;
  /** Per slice. */
  readonly elasticityCurvature: Float64Array;
  private readonly inversePivots: Float64Array;
  private readonly reduced: Float64Array;
  /** The anchors' 3 × 3 system, with its right-hand side as a fourth column. */
  private readonly tip = new Float64Array(12);

  constructor(private readonly shape: HybridShape) {
    const cells = shape.slices * shape.classes;
    this.gradient = new Float64Array(cells + shape.slices + 3);
    this.diagonal = new Float64Array(cells + shape.slices);
    this.withElasticity = new Float64Array(cells + shape.slices);
    this.withVolume = new Float64Array(cells);
    this.elasticityCurvature = new Float64Array(shape.slices);
    this.inversePivots = new Float64Array(cells + shape.slices);
    this.reduced = new Float64Array(2 * shape.slices);
  }

  /** Solves (this + diag(1 / variances)) · step = gradient. A parameter with variance 0 stays where it is. */
  solve(variances: Float64Array, step: Float64Array): void {
    const { gradient, withVolume, withElasticity, inversePivots, reduced, tip } = this;
    const { slices, classes, anchorWeights: weights } = this.shape;
    const cells = slices * classes;
    const anchors = cells + slices;
    this.eliminate(variances);
    this.solveTip(variances, step);
    for (let slice = 0; slice < slices; slice++) {
      let elasticity = 0;
      for (let anchor = 0; anchor < 3; anchor++)
        elasticity += weights[3 * slice + anchor] * step[anchors + anchor];
      const volume =
        (reduced[2 * slice] - reduced[2 * slice + 1] * elasticity) * inversePivots[cells + slice];
      step[cells + slice] = volume;
      for (let cell = slice * classes; cell < (slice + 1) * classes; cell++) {
        step[cell] =
          (gradient[cell] - withVolume[cell] * volume - withElasticity[cell] * elasticity) *
          inversePivots[cell];
      }
    }
    tip.fill(0);
  }

  private eliminate(variances: Float64Array): void {
    const { gradient, diagonal, withVolume, withElasticity, inversePivots, reduced, tip } = this;
    const { slices, classes, anchorWeights: weights } = this.shape;
    const cells = slices * classes;
    for (let slice = 0; slice < slices; slice++) {
      const volume = cells + slice;
      let volumeSlope = gradient[volume];
      let volumeCurvature = diagonal[volume];
      let cross = withElasticity[volume];
      let slope = 0;
      let curvature = this.elasticityCurvature[slice];
      for (let cell = slice * classes; cell < (slice + 1) * classes; cell++) {
        const inverse = (inversePivots[cell] = inversePivot(diagonal[cell], variances[cell]));
        volumeSlope -= withVolume[cell] * inverse * gradient[cell];
        volumeCurvature -= withVolume[cell] * inverse * withVolume[cell];
        cross -= withVolume[cell] * inverse * withElasticity[cell];
        slope -= withElasticity[cell] * inverse * gradient[cell];
        curvature -= withElasticity[cell] * inverse * withElasticity[cell];
      }
      const inverse = (inversePivots[volume] = inversePivot(volumeCurvature, variances[volume]));
      reduced[2 * slice] = volumeSlope;
      reduced[2 * slice + 1] = cross;
      slope -= cross * inverse * volumeSlope;
      curvature -= cross * inverse * cross;
      for (let row = 0; row < 3; row++) {
        const weight = weights[3 * slice + row];
        for (let column = 0; column < 3; column++)
          tip[4 * row + column] += curvature * weight * weights[3 * slice + column];
        tip[4 * row + 3] += slope * weight;
      }
    }
  }

  private solveTip(variances: Float64Array, step: Float64Array): void {
    const { tip } = this;
    const anchors = step.length - 3;
    for (let row = 0; row < 3; row++) tip[4 * row + 3] += this.gradient[anchors + row];
    for (let pivot = 0; pivot < 3; pivot++) {
      const inverse = (tip[5 * pivot] = inversePivot(tip[5 * pivot], variances[anchors + pivot]));
      for (let row = pivot + 1; row < 3; row++) {
        for (let column = pivot + 1; column < 4; column++)
          tip[4 * row + column] -= tip[4 * row + pivot] * inverse * tip[4 * pivot + column];
      }
    }
    for (let row = 2; row >= 0; row--) {
      let sum = tip[4 * row + 3];
      for (let column = row + 1; column < 3; column++) sum -= tip[4 * row + column] * step[anchors + column];
      step[anchors + row] = sum * tip[5 * row];
    }
  }
}

function inversePivot(curvature: number, variance: number): number {
  return variance / Math.max(LEAST_PIVOT, Math.abs(1 + variance * curvature));
}
