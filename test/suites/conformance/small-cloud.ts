import { describeDemand } from '../../../engine/model/demand/demand.js';
import type { ParticleCloud } from '../../../kernels/cloud.js';
import { FLOOR } from '../../../kernels/floor.js';
import { referenceLogLikelihood, referenceMoments } from '../../../kernels/reference/particles.js';
import { observationOf, small, smallDeparture } from '../../helpers/markets.js';

export const { model, state, priorSd } = describeDemand(small);
export const { size } = model;
export const shape = model.hybrid!;
export const zeros = () => new Float64Array(size);
export const unseen = observationOf([[]], Array(3).fill([0, 0, 0, 0]));

export function diagonal(sd: Float64Array) {
  const root = new Float64Array(size * size);
  sd.forEach((value, index) => (root[index * (size + 1)] = value));
  return root;
}

export async function weigh(cloud: ParticleCloud) {
  const weighed = { ...(await cloud.weigh()), mean: zeros(), variance: zeros() };
  await cloud.moments(weighed.mean, weighed.variance);
  return weighed;
}

export const column = (particles: Float32Array, index: number) =>
  Array.from({ length: particles.length / size }, (_, particle) => particles[particle * size + index]);
export const meanOf = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

const posteriors = new Map<string, ReturnType<typeof referenceMoments>>();

/** The posterior of three parameters under a normal prior, on a grid. Each is worked out once. */
export function quadrature(indices: number[], sd: Float64Array, observation = smallDeparture) {
  const key = JSON.stringify([indices, sd, observation]);
  if (!posteriors.has(key)) posteriors.set(key, onGrid(indices, sd, observation));
  return posteriors.get(key)!;
}

function onGrid(indices: number[], sd: Float64Array, observation: typeof smallDeparture) {
  const nodes = Array.from({ length: 41 }, (_, node) => (node - 20) / 4);
  const points = nodes.flatMap((a) => nodes.flatMap((b) => nodes.map((c) => [a, b, c])));
  const particles = new Float32Array(points.length * size);
  const logWeights = Float64Array.from(points, (draws, point) => {
    const at = state.slice();
    indices.forEach((index, axis) => (at[index] = Math.max(FLOOR, at[index] + sd[index] * draws[axis])));
    particles.set(at, point * size);
    return (
      referenceLogLikelihood(shape, at, observation) - (draws[0] ** 2 + draws[1] ** 2 + draws[2] ** 2) / 2
    );
  });
  return referenceMoments({ particles, logWeights });
}

/** 1,000 bookings where 0.1 are expected. */
export const absurd = observationOf(
  [
    [0, 0, 0, 0],
    [1000, 0, 0, 0],
    [0, 0, 0, 1000],
  ],
  [
    [1, 1, 1, 0],
    [0.5, 0.5, 0, 0],
    [1, 1, 1, 0.01],
  ],
);
