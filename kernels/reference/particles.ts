import type { CloudContents } from '../cloud.js';
import type { HybridShape } from '../hybrid-shape.js';
import type { Observation } from '../observation.js';

/** The log of eq. 24, without its factorials. */
export function referenceLogLikelihood(
  shape: HybridShape,
  state: ArrayLike<number>,
  { bookings, open, lowest }: Observation,
): number {
  const { slices, classes, markups, anchorWeights } = shape;
  let sum = 0;
  for (let slice = 0; slice < slices; slice++) {
    let elasticity = 0;
    for (let anchor = 0; anchor < 3; anchor++)
      elasticity += anchorWeights[3 * slice + anchor] * state[state.length - 3 + anchor];
    for (let fareClass = 0, cell = slice * classes; fareClass < classes; fareClass++, cell++) {
      if (open[cell] <= 0) continue;
      const sensitive =
        lowest[cell] > 0 ? state[slices * classes + slice] * Math.exp(-elasticity * markups[fareClass]) : 0;
      const rate = open[cell] * state[cell] + lowest[cell] * sensitive;
      sum += (bookings[cell] > 0 ? bookings[cell] * Math.log(rate) : 0) - rate;
    }
  }
  return sum;
}

export function referenceMoments({ particles, logWeights }: CloudContents): {
  mean: number[];
  variance: number[];
  effectiveSize: number;
} {
  const size = particles.length / logWeights.length;
  const largest = logWeights.reduce((a, b) => Math.max(a, b));
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - largest));
  const total = weights.reduce((a, b) => a + b);
  const expected = (of: (particle: number) => number): number =>
    weights.reduce((sum, weight, particle) => sum + weight * of(particle), 0) / total;
  const mean = Array.from({ length: size }, (_, index) =>
    expected((particle) => particles[particle * size + index]),
  );
  return {
    mean,
    variance: mean.map((centre, index) =>
      expected((particle) => (particles[particle * size + index] - centre) ** 2),
    ),
    effectiveSize: total / expected((particle) => weights[particle]),
  };
}
