import { exp } from '../../kernels/portable-math.js';

const ANCHORS = [360, 60, 0].map(Math.sqrt);

/** [slice][anchor]: the Lagrange basis in √days, at each slice's middle day. */
export function anchorWeights(sliceEdges: readonly number[]): Float64Array {
  const weights = sliceEdges.slice(1).flatMap((closing, slice) => {
    const root = Math.sqrt((sliceEdges[slice] + closing) / 2);
    return ANCHORS.map((anchor) =>
      ANCHORS.reduce(
        (product, other) => (other === anchor ? product : (product * (root - other)) / (anchor - other)),
        1,
      ),
    );
  });
  return Float64Array.from(weights);
}

/** A slice's elasticity, from a vector that ends with the three anchors. */
export function sliceElasticity(weights: Float64Array, state: ArrayLike<number>, slice: number): number {
  const first = state.length - 3;
  return (
    weights[3 * slice] * state[first] +
    weights[3 * slice + 1] * state[first + 1] +
    weights[3 * slice + 2] * state[first + 2]
  );
}

/** Eq. 29: the volume at a reference fare that is `ratio` times the present one. */
export const rebasedVolume = (volume: number, elasticity: number, ratio: number): number =>
  volume * exp(-elasticity * (ratio - 1));

/** Eq. 30 */
export const rebasedElasticity = (elasticity: number, ratio: number): number => elasticity * ratio;
