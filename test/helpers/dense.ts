import { Matrix } from 'ml-matrix';
import type { Belief } from '../../engine/inference/belief/belief.js';
import type { Market } from '../../engine/model/market-fields.js';
import type { Observation } from '../../kernels/observation.js';

// The model as the paper prints it, sharing no code with the engine.

function elasticityAt(days: number, [early, middle, late]: number[]) {
  const [x, a, b] = [days, 360, 60].map(Math.sqrt);
  return (
    (early * (x - b) * x) / ((a - b) * a) +
    (middle * (x - a) * x) / ((b - a) * b) +
    (late * (x - a) * (x - b)) / (a * b)
  );
}

export const openCells = ({ open }: Observation) => [...open.keys()].filter((cell) => open[cell] > 0);

/** h for the open cells. */
export function rates(
  { classes, sliceEdges, referenceFare }: Market,
  state: number[],
  observation: Observation,
) {
  const { open, lowest } = observation;
  return openCells(observation).map((cell) => {
    const slice = Math.floor(cell / classes.length);
    const elasticity = elasticityAt((sliceEdges[slice] + sliceEdges[slice + 1]) / 2, state.slice(-3));
    const markup = classes[cell % classes.length].fare / referenceFare - 1;
    return (
      open[cell] * state[cell] + lowest[cell] * state[open.length + slice] * Math.exp(-elasticity * markup)
    );
  });
}

/** The Jacobian by central differences. */
export function differentiate(of: (state: number[]) => number[], state: number[], step = 1e-5) {
  const at = (index: number, by: number) =>
    of(state.map((value, other) => (other === index ? value + by : value)));
  return new Matrix(
    state.map((_, index) => {
      const below = at(index, -step);
      return at(index, step).map((above, row) => (above - below[row]) / (2 * step));
    }),
  ).transpose();
}

/** Column by column, from whatever can multiply by it. */
export function covarianceOf(belief: Pick<Belief, 'size' | 'multiply'>) {
  return new Matrix(
    Array.from({ length: belief.size }, (_, index) => {
      const column = new Float64Array(belief.size);
      belief.multiply(
        column.map((_zero, at) => Number(at === index)),
        column,
      );
      return column;
    }),
  );
}
