import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { ParticleCloud, Proposal } from '../cloud.js';
import type { DriftStep } from '../drift-step.js';
import { FLOOR } from '../floor.js';
import type { HybridShape } from '../hybrid-shape.js';
import type { Observation } from '../observation.js';
import { Random } from '../random.js';
import { type MarginalCloudSpec, type SliceGaussian, stateIndex } from '../slice-gaussian.js';
import type { Allocate } from './arena.js';
import { WasmSliceGaussian } from './slice-gaussian.js';
import { Swarm } from './swarm.js';

const sliceSize = ({ classes }: HybridShape): number => ((classes + 1) * (classes + 4)) / 2;
const particleSize = (shape: HybridShape): number => 3 + shape.slices * sliceSize(shape);

function layOut(shape: HybridShape) {
  const { slices, classes } = shape;
  return {
    drift: [Float32Array, particleSize(shape)],
    anchorWeights: [Float32Array, 3 * slices],
    markups: [Float32Array, classes],
    bookings: [Float32Array, slices * classes],
    open: [Float32Array, slices * classes],
    lowest: [Float32Array, slices * classes],
    prior: [Float32Array, 4 * (classes + 1), 'work'],
    spread: [Float32Array, 4 * (classes + 1), 'work'],
    noise: [Float32Array, 16, 'work'],
  } as const;
}

function driftCovariance({ sd, factors }: DriftStep, row: number, column: number): number {
  let sum = row === column ? sd[row] * sd[row] : 0;
  for (const factor of factors) sum += factor[row] * factor[column];
  return sum;
}

/** Particles that hold the three elasticities, each with the normal distribution of every slice given those. */
export class WasmMarginalCloud extends Swarm<ReturnType<typeof layOut>> implements ParticleCloud {
  private readonly shape: HybridShape;

  constructor(allocate: Allocate, spec: MarginalCloudSpec) {
    super(allocate, spec, particleSize(spec.shape), layOut(spec.shape), 4 * Math.ceil(spec.particles / 4));
    this.shape = spec.shape;
    this.memory.arrays.anchorWeights.set(spec.shape.anchorWeights);
    this.memory.arrays.markups.set(spec.shape.markups);

    const prior = new WasmSliceGaussian(allocate, spec);
    const anchors = spec.mean.slice(-3);
    // The tiny diagonal lets an elasticity be certain.
    const covariance = Matrix.from1DArray(3, 3, prior.shared).add(Matrix.eye(3, 3, 1e-30));
    const root = new CholeskyDecomposition(covariance).lowerTriangularMatrix.to2DArray();
    const random = new Random(spec.key).seek(-1);
    for (let particle = 0; particle < spec.particles; particle++) {
      const draws = root.map(() => random.normal());
      const shifts = root.map((row, anchor) =>
        Math.max(FLOOR - anchors[anchor], row[0] * draws[0] + row[1] * draws[1] + row[2] * draws[2]),
      );
      this.condition(particle, prior, shifts);
    }
  }

  /** Elasticities always move by their prior, so there is no proposal to choose. */
  move(
    { bookings, open, lowest }: Observation,
    drift: DriftStep | null,
    _proposal: Proposal,
    step: number,
  ): void {
    const { arrays, forBlocks } = this.memory;
    arrays.bookings.set(bookings);
    arrays.open.set(open);
    arrays.lowest.set(lowest);
    if (drift) this.setDrift(drift);
    else arrays.drift.fill(0);
    forBlocks('moveMarginal', this.blocks, step);
  }

  moments(mean: Float64Array, variance: Float64Array): void {
    const { shape, size } = this;
    const moments = this.momentsOfFloats();
    for (let anchor = 0; anchor < 3; anchor++) {
      mean[mean.length - 3 + anchor] = moments[anchor];
      variance[mean.length - 3 + anchor] = moments[size + anchor];
    }
    for (let slice = 0, first = 3; slice < shape.slices; slice++, first += sliceSize(shape)) {
      for (let own = 0; own <= shape.classes; own++) {
        const within = moments[first + shape.classes + 1 + (own * (own + 3)) / 2];
        mean[stateIndex(shape, slice, own)] = moments[first + own];
        variance[stateIndex(shape, slice, own)] = moments[size + first + own] + Math.max(0, within);
      }
    }
  }

  /** Writes a particle whose elasticities lie `shifts` from the prior's mean. */
  private condition(
    particle: number,
    { mean, regression, residual, stride }: SliceGaussian,
    shifts: number[],
  ): void {
    const { shape } = this;
    const { particles } = this.swarm;
    let at = this.lane(particle, 0);
    for (let anchor = 0; anchor < 3; anchor++, at += 4)
      particles[at] = mean[mean.length - 3 + anchor] + shifts[anchor];
    for (let slice = 0; slice < shape.slices; slice++) {
      for (let own = 0; own <= shape.classes; own++, at += 4) {
        let value = mean[stateIndex(shape, slice, own)];
        for (let anchor = 0; anchor < 3; anchor++)
          value += regression[(3 * slice + anchor) * stride + own] * shifts[anchor];
        particles[at] = Math.max(FLOOR, value);
      }
      for (let own = 0; own <= shape.classes; own++) {
        for (let other = 0; other <= own; other++, at += 4)
          particles[at] = residual[(slice * stride + own) * stride + other];
      }
    }
  }

  /** Common factors count within a slice, and towards each elasticity's variance. */
  private setDrift(step: DriftStep): void {
    const { shape } = this;
    const { drift } = this.memory.arrays;
    let at = 0;
    for (let index = step.sd.length - 3; at < 3; index++)
      drift[at++] = Math.sqrt(driftCovariance(step, index, index));
    for (let slice = 0; slice < shape.slices; slice++) {
      at += shape.classes + 1;
      for (let own = 0; own <= shape.classes; own++) {
        for (let other = 0; other <= own; other++) {
          drift[at++] = driftCovariance(step, stateIndex(shape, slice, own), stateIndex(shape, slice, other));
        }
      }
    }
  }
}
