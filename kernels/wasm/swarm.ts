import type { Checkpoint } from '../checkpoint.js';
import type { CloudContents, Resampling, Weighing } from '../cloud.js';
import type { HybridShape } from '../hybrid-shape.js';
import type { RandomKey } from '../random.js';
import type { Allocate, Allocation, ArenaLayout, Arrays } from './arena.js';

/**
 * Particles in a block: the unit of work for a thread, and of a sum. The blocks' sums are added in their order, so the
 * digits do not depend on the threads. A block of the built-in markets fits a core's second cache.
 */
export const BLOCK = 512;

export const blockCount = (count: number): number => Math.ceil(count / BLOCK);

function layOut(count: number, padded: number, size: number) {
  return {
    particles: [Float32Array, padded * size],
    logWeights: [Float64Array, padded],
    weights: [Float32Array, padded],
    weightSums: [Float64Array, 3],
    offspring: [Int32Array, count],
    sources: [Int32Array, count],
    positions: [Float64Array, count + 8],
    centres: [Float32Array, 4 * size],
    blockMoments: [Float64Array, 2 * size * blockCount(count)],
    partialSums: [Float32Array, 8 * size, 'work'],
    words: [Int32Array, 8, 'work'],
  } as const;
}

/** Fills `sums` with the total of the blocks' own, which lie `stride` apart. */
export function addBlocks(ofBlocks: Float64Array, stride: number, sums: Float64Array): Float64Array {
  sums.fill(0);
  for (let first = 0; first < ofBlocks.length; first += stride)
    for (let at = 0; at < sums.length; at++) sums[at] += ofBlocks[first + at];
  return sums;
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
  protected readonly blocks: number;
  /** Whether `blockMoments` are those of the particles and weights as they are. */
  protected summed = false;
  /** A term of every log weight that the kernels have left out since the last weighing. */
  protected logConstant = 0;
  private readonly count: number;
  private readonly floatMoments: Float64Array;

  constructor(
    allocate: Allocate,
    { particles, shape, key }: SwarmSpec,
    protected readonly size: number,
    own: Own,
    padded: number,
  ) {
    const fields = [particles, Math.ceil(particles / 4), size, shape.slices, shape.classes, ...key];
    this.blocks = blockCount(particles);
    const memory = allocate({ ...layOut(particles, padded, size), ...own }, fields, this.blocks);
    this.floatMoments = new Float64Array(2 * size);
    this.count = particles;
    this.memory = memory as Allocation<Own>;
    this.swarm = memory.arrays as Arrays<ReturnType<typeof layOut>>;
    memory.kernels.tabulateAngles();
  }

  weigh(): Weighing {
    this.memory.kernels.normalizeWeights(this.memory.record);
    const [sum, squares, largest] = this.swarm.weightSums;
    const logLargest = largest + this.logConstant;
    this.logConstant = 0;
    this.summed = false;
    return { effectiveSize: (sum * sum) / squares, logLargest, meanWeight: sum / this.count };
  }

  resample(scheme: Resampling, step: number): void {
    this.startResampling(scheme, step);
    this.memory.forBlocks('copyWithinBlock', this.blocks);
  }

  checkpoint(checkpoint: Checkpoint): void {
    checkpoint.arrays(this.swarm.particles, this.swarm.logWeights);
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

  /** All of a resampling but the copies within each block. */
  protected startResampling(scheme: Resampling, step: number): void {
    this.memory.kernels.drawOffspring(this.memory.record, Number(scheme === 'systematic'), step);
    this.memory.forBlocks('copyBetweenBlocks', this.blocks);
    this.summed = false;
  }

  /** Every float's mean, then every float's variance. The next call overwrites them. */
  protected momentsOfFloats(): Float64Array {
    const { size, floatMoments } = this;
    const { blockMoments, centres, weightSums } = this.swarm;
    if (!this.summed) this.memory.forBlocks('sumMoments', this.blocks);
    this.summed = true;
    addBlocks(blockMoments, 2 * size, floatMoments);
    for (let index = 0; index < size; index++) {
      const distance = floatMoments[index] / weightSums[0];
      floatMoments[index] = centres[4 * index] + distance;
      floatMoments[size + index] = Math.max(
        0,
        floatMoments[size + index] / weightSums[0] - distance * distance,
      );
    }
    return floatMoments;
  }

  protected lane(particle: number, index: number): number {
    return ((particle >> 2) * this.size + index) * 4 + (particle & 3);
  }
}
