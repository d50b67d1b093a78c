import type { CloudContents } from '../cloud.js';
import { FLOOR } from '../floor.js';
import type { HybridShape } from '../hybrid-shape.js';
import { HOPELESS, hybridPattern, movedTerms, ONE, type Term, weightedTerms } from '../jitter/pattern.js';
import { type JitterMove, JitterPlanner } from '../jitter/plan.js';
import type { Observation } from '../observation.js';
import { exp } from '../portable-math.js';
import { Random, randomKey } from '../random.js';
import { referenceLogLikelihood, referenceMoments } from './particles.js';

/** A backend's part of jitter in plain code, for particles of any demand model, laid out as [particle][parameter]. */
export class PlainJitter {
  private readonly weighted: Int32Array;
  private readonly moved: Int32Array;
  /** One particle's distances from the centres, after a 1 that stands for ONE. */
  private readonly distances: Float64Array;
  private readonly draws: Float64Array;

  constructor(private readonly planner: JitterPlanner) {
    const { pattern } = planner;
    const indices = (terms: Term[]): Int32Array => Int32Array.from(terms.flat(), (index) => index - ONE);
    this.weighted = indices(weightedTerms(pattern));
    this.moved = indices(movedTerms(pattern));
    this.distances = new Float64Array(pattern.size + 1).fill(1);
    this.draws = new Float64Array(pattern.size);
  }

  /** Before a resampling, with 0 as the largest log weight. `likelihoods` is [particle][slice]: the logs that the last move added to the weights. */
  plan({ particles, logWeights }: CloudContents, likelihoods: Float64Array, mean: Float64Array): JitterMove {
    const { planner, distances } = this;
    const { size, setCount, slices } = planner.pattern;
    const centres = planner.centre(mean);
    const logs = new Float64Array(setCount);
    const logsOf = (particle: number): Float64Array => {
      logs.set(likelihoods.subarray(particle * slices.length, (particle + 1) * slices.length), 1);
      logs[0] = logs[setCount - 1] = 0;
      const whole = (logs[0] = logs.reduce((sum, term) => sum + term));
      for (let set = 0; set < setCount; set++)
        logs[set] = logWeights[particle] + (logWeights[particle] > HOPELESS ? logs[set] - whole : 0);
      return logs;
    };
    const largest = new Float64Array(setCount).fill(-Infinity);
    for (let particle = 0; particle < logWeights.length; particle++)
      logsOf(particle).forEach((value, set) => (largest[set] = Math.max(largest[set], value)));
    const sums = new Float64Array(this.weighted.length / 3);
    const weights = new Float64Array(setCount + 1);
    for (let particle = 0; particle < logWeights.length; particle++) {
      if (logWeights[particle] === -Infinity) continue;
      logsOf(particle).forEach((value, set) => (weights[set + 1] = exp(value - largest[set])));
      for (let index = 0; index < size; index++)
        distances[index + 1] = this.rootOf(particles[particle * size + index], index) - centres[index];
      this.add(this.weighted, weights, sums);
    }
    return planner.plan(sums);
  }

  /** After it: moves the particles, each odd one by the opposite of its neighbour's draws, and corrects them. */
  scatter(particles: Float32Array, { kept, offsets, root }: JitterMove, random: Random): void {
    const { planner, distances, draws } = this;
    const { size, levels, shared, starts, columns } = planner.pattern;
    const sums = new Float64Array(this.moved.length / 3);
    const unweighted = Float64Array.of(1);
    for (let first = 0, odd = false; first < particles.length; first += size, odd = !odd) {
      for (let index = 0; index < size; index++) draws[index] = odd ? -draws[index] : random.normal();
      for (let index = 0; index < size; index++) {
        let value = kept * this.rootOf(particles[first + index], index) + offsets[index];
        for (let entry = starts[index]; entry < starts[index + 1]; entry++)
          value += root[entry] * draws[columns[entry]];
        distances[index + 1] = particles[first + index] = Math.fround(value);
      }
      this.add(this.moved, unweighted, sums);
    }
    const correction = planner.correct(sums);
    for (let first = 0; first < particles.length; first += size) {
      distances.set(particles.subarray(first, first + size), 1);
      for (let index = 0, at = 0; index < size; index++) {
        let value = distances[index + 1] + correction[at++];
        for (const other of shared) value += correction[at++] * distances[other + 1];
        particles[first + index] = Math.max(FLOOR, index < levels ? value * value : value);
      }
    }
  }

  private rootOf(value: number, index: number): number {
    return index < this.planner.pattern.levels ? Math.sqrt(value) : value;
  }

  private add(terms: Int32Array, weights: Float64Array, sums: Float64Array): void {
    const { distances } = this;
    for (let term = 0, at = 0; term < sums.length; term++, at += 3)
      sums[term] += weights[terms[at]] * distances[terms[at + 1]] * distances[terms[at + 2]];
  }
}

/**
 * The particles after a jitter of 1, from a cloud that has just been weighed by `observation`. That jitter keeps
 * nothing of a parent, so the means of the roots, and their covariances with the elasticities, depend on no draw.
 */
export function referenceJitter(
  shape: HybridShape,
  contents: CloudContents,
  observation: Observation,
): Float32Array {
  const pattern = hybridPattern(shape);
  const count = contents.logWeights.length;
  const alone = pattern.slices.map((_, slice) => ({
    ...observation,
    open: observation.open.map((share, cell) => (Math.floor(cell / shape.classes) === slice ? share : 0)),
  }));
  const likelihoods = Float64Array.from({ length: count * shape.slices }, (_, at) => {
    const particle = contents.particles.subarray(Math.floor(at / shape.slices) * pattern.size);
    return referenceLogLikelihood(shape, particle.subarray(0, pattern.size), alone[at % shape.slices]);
  });
  const jitter = new PlainJitter(new JitterPlanner(pattern, 1, count));
  const move = jitter.plan(contents, likelihoods, Float64Array.from(referenceMoments(contents).mean));
  const particles = contents.particles.slice();
  jitter.scatter(particles, move, new Random(randomKey('jitter')));
  return particles;
}
