import type { CloudContents, Resampling } from '../cloud.js';
import type { HybridShape } from '../hybrid-shape.js';
import type { RandomKey } from '../random.js';
import type { Allocate, Allocation, ArenaLayout, Arrays } from './arena.js';

/** Jitter works on whole tiles of particles. */
export const paddedCount = (count: number): number => Math.ceil(count / 32) * 32;

function layOut(count: number, size: number) {
  const padded = paddedCount(count);
  return {
    particles: [Float32Array, padded * size],
    logWeights: [Float64Array, padded],
    weights: [Float32Array, padded],
    weightSums: [Float64Array, 2],
    offspring: [Int32Array, count],
    positions: [Float64Array, count + 1],
    partialSums: [Float32Array, 12 * size],
    moments: [Float64Array, 2 * size],
  } as const;
}

export interface SwarmSpec {
  particles: number;
  shape: HybridShape;
  key: RandomKey;
}

/** Weighted particles of `size` floats, four to a SIMD vector. What the floats mean is up to the subclass. */
export abstract class Swarm<Own extends ArenaLayout> {
  protected readonly memory: Allocation<Own>;
  protected readonly swarm: Arrays<ReturnType<typeof layOut>>;
  private readonly count: number;

  constructor(
    allocate: Allocate,
    { particles, shape, key }: SwarmSpec,
    protected readonly size: number,
    own: Own,
  ) {
    const fields = [particles, Math.ceil(particles / 4), size, shape.slices, shape.classes, ...key];
    const memory = allocate({ ...layOut(particles, size), ...own }, fields);
    this.count = particles;
    this.memory = memory as Allocation<Own>;
    this.swarm = memory.arrays as Arrays<ReturnType<typeof layOut>>;
    memory.kernels.tabulateAngles();
  }

  resample(scheme: Resampling, step: number): void {
    this.memory.kernels.resampleSwarm(this.memory.record, Number(scheme === 'systematic'), step);
  }

  read(): CloudContents {
    const particles = new Float32Array(this.count * this.size);
    for (let particle = 0, at = 0; particle < this.count; particle++) {
      for (let index = 0; index < this.size; index++)
        particles[at++] = this.swarm.particles[this.lane(particle, index)];
    }
    return { particles, logWeights: this.swarm.logWeights.slice(0, this.count) };
  }

  write({ particles, logWeights }: CloudContents): void {
    for (let particle = 0, at = 0; particle < this.count; particle++) {
      for (let index = 0; index < this.size; index++)
        this.swarm.particles[this.lane(particle, index)] = particles[at++];
    }
    this.swarm.logWeights.set(logWeights);
  }

  /** Normalises the weights and fills `moments` with every float's mean, then its variance. Returns the effective size. */
  protected weighAll(): number {
    const { weightSums } = this.swarm;
    this.memory.kernels.weighSwarm(this.memory.record);
    return (weightSums[0] * weightSums[0]) / weightSums[1];
  }

  protected lane(particle: number, index: number): number {
    return ((particle >> 2) * this.size + index) * 4 + (particle & 3);
  }
}
