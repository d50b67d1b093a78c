import type { Checkpoint } from '../checkpoint.js';
import type { CloudContents, CloudSpec, ParticleCloud, Proposal, Resampling, Weighing } from '../cloud.js';
import type { DriftStep } from '../drift-step.js';
import type { Observation } from '../observation.js';
import { Random, randomKey, type RandomKey } from '../random.js';
import { Chunk, chunkCounts } from './chunk.js';
import { GpuJitter } from './jitter.js';
import type { Launcher } from './launcher.js';
import { type DeviceArray, lengthOf, type Memory, reshape } from './memory.js';
import { Mover } from './mover.js';
import { laneMoments, mergeMoments } from './programs/moments.js';
import { addFactor, colourNoise, drawNoise } from './programs/move.js';
import { drawShares, gather } from './programs/resample.js';
import { startBands } from './start.js';
import type { Tensors } from './tensors.js';
import { planTransfers } from './transfers.js';
import { exponentiate, findAncestors } from './weights.js';

export interface CloudTools {
  launcher: Launcher;
  tensors: Tensors;
  memory: Memory;
  bufferBytes: number;
}

/** What `logLikelihood` of programs/cells.ts takes off, over all cells on sale. */
function largestLogLikelihood({ bookings, open }: Observation): number {
  return bookings.reduce(
    (sum, count, cell) => (open[cell] > 0 && count > 0 ? sum + count * (Math.log(count) - 1) : sum),
    0,
  );
}

/** Particles that stay on the device, in as many chunks as its buffers ask for. */
export class GpuCloud implements ParticleCloud {
  private readonly size: number;
  private readonly chunks: Chunk[];
  private readonly mover: Mover;
  /** The threads that share a parameter's moments: as many as each has particles. */
  private readonly lanes: number;
  private readonly arrays: Record<'loadings' | 'ancestors' | 'parts' | 'sums', DeviceArray>;
  private readonly merged: DeviceArray[];
  private readonly jitter?: GpuJitter;
  private spare: DeviceArray;
  /** The last move's departure, for as long as the weights hold its likelihood. */
  private departure: DeviceArray | null = null;
  /** At the last `weigh`. */
  private readonly mean: Float64Array;
  private readonly variance: Float64Array;
  private resampled = false;
  /** A term of every log weight that the programs have left out since the last weighing. */
  private logConstant = 0;
  /** Of each chunk, at the last `weigh`. */
  private weightSums: number[] = [];

  static async create(tools: CloudTools, spec: CloudSpec): Promise<GpuCloud> {
    const cloud = new GpuCloud(tools, spec);
    await tools.memory.device.checked(cloud.draw());
    return cloud;
  }

  private constructor(
    private readonly tools: CloudTools,
    private readonly spec: CloudSpec,
  ) {
    const { launcher, memory, bufferBytes } = tools;
    const size = (this.size = spec.mean.length);
    const counts = chunkCounts(spec.particles, size, bufferBytes);
    const [room] = counts;
    this.chunks = counts.map((count) => new Chunk(memory, count, size, room));
    this.mover = new Mover(launcher, memory, spec.shape, size, room);
    this.lanes = Math.ceil(Math.sqrt(room));
    this.arrays = {
      loadings: memory.allocate(size),
      ancestors: memory.allocate(room),
      parts: memory.allocate(3, this.lanes, size),
      sums: memory.allocate(2 * counts.length + 1),
    };
    this.merged = [memory.allocate(3, size), memory.allocate(3, size)];
    this.spare = memory.allocate(room, size);
    this.mean = new Float64Array(size);
    this.variance = new Float64Array(size);
    if (spec.jitter)
      this.jitter = new GpuJitter(launcher, memory, spec.shape, this.chunks, this.mover.moved, spec.jitter);
  }

  async move(
    observation: Observation,
    drift: DriftStep | null,
    proposal: Proposal,
    step: number,
  ): Promise<void> {
    const { launcher, memory } = this.tools;
    const { loadings } = this.arrays;
    for (const [factor, values] of drift?.factors.entries() ?? []) {
      memory.write(loadings, Float32Array.from(values));
      for (const [at, chunk] of this.chunks.entries()) {
        const key = this.key('factor', factor, step, at);
        await this.rewrite(chunk, (target) =>
          launcher.run(addFactor, target, chunk.particles, loadings, ...key),
        );
      }
    }
    this.mover.observe(observation, drift);
    this.logConstant += largestLogLikelihood(observation);
    this.departure = this.mover.table;
    for (const [at, chunk] of this.chunks.entries())
      await this.mover.move(chunk, drift !== null && proposal === 'guided', this.key('drift', step, at));
  }

  /** Takes the moments too, which spares a second wait for the device. */
  async weigh(): Promise<Weighing> {
    const { launcher, tensors, memory } = this.tools;
    const { arrays, lanes, merged: moments, mean, variance } = this;
    await exponentiate(tensors, memory, this.chunks, arrays.sums);
    for (const [at, { particles, weights, count }] of this.chunks.entries()) {
      moments.reverse();
      await launcher.run(laneMoments, arrays.parts, particles, weights, count, lanes);
      await launcher.run(mergeMoments, moments[0], arrays.parts, moments[1], lanes, at === 0);
    }
    const [sums, merged] = await Promise.all([memory.read(arrays.sums), memory.read(moments[0])]);
    for (let index = 0; index < this.size; index++) {
      mean[index] = merged[3 * index + 1];
      variance[index] = merged[3 * index + 2] / merged[3 * index];
    }
    this.weightSums = this.chunks.map((_, at) => sums[2 * at]);
    const sum = this.weightSums.reduce((total, weight) => total + weight);
    const squares = this.chunks.reduce((total, _, at) => total + sums[2 * at + 1], 0);
    const logLargest = sums[2 * this.chunks.length] + this.logConstant;
    this.logConstant = 0;
    this.resampled = false;
    return { effectiveSize: (sum * sum) / squares, logLargest, meanWeight: sum / this.spec.particles };
  }

  async moments(mean: Float64Array, variance: Float64Array): Promise<void> {
    if (this.resampled) await this.weigh();
    mean.set(this.mean);
    variance.set(this.variance);
  }

  async resample(scheme: Resampling, step: number): Promise<void> {
    const { launcher, tensors, memory } = this.tools;
    const { chunks, weightSums } = this;
    const counts = chunks.map(({ count }) => count);
    await this.jitter?.plan(this.mean, this.departure);
    this.departure = null;
    this.resampled = true;
    const transfers = planTransfers(counts, weightSums, scheme, new Random(this.key('shares')).seek(step));
    for (const { source, target, from, start, spacing } of transfers) {
      const chunk = chunks[target];
      const ancestors = reshape(this.arrays.ancestors, chunk.count);
      const key = this.key('resampling', step, source, target);
      await launcher.run(drawShares, ancestors, scheme === 'systematic', start, spacing, from, ...key);
      await findAncestors(tensors, memory, chunks[source].weights, weightSums[source], ancestors);
      await this.rewrite(chunk, (gathered) =>
        launcher.run(gather, gathered, chunk.particles, chunks[source].particles, ancestors, from),
      );
    }
    await this.jitter?.scatter(this.rewrite.bind(this), (at) => this.key('jitter', step, at));
    memory.device.submit((encoder) =>
      chunks.forEach(({ logWeights }) => encoder.clearBuffer(logWeights.buffer)),
    );
  }

  async checkpoint(checkpoint: Checkpoint): Promise<void> {
    const { memory } = this.tools;
    for (const array of this.chunks.flatMap(({ particles, logWeights }) => [particles, logWeights])) {
      const values = checkpoint.restoring ? new Float32Array(lengthOf(array)) : await memory.read(array);
      checkpoint.arrays(values);
      if (checkpoint.restoring) memory.write(array, values);
    }
  }

  async read(): Promise<CloudContents> {
    const { particles } = this.spec;
    const contents = {
      particles: new Float32Array(particles * this.size),
      logWeights: new Float64Array(particles),
    };
    let first = 0;
    for (const chunk of this.chunks) {
      await chunk.read(contents, first);
      first += chunk.count;
    }
    return contents;
  }

  write(contents: CloudContents): void {
    const largest = contents.logWeights.reduce(
      (most, value) => (value > most && value < Infinity ? value : most),
      -Infinity,
    );
    this.departure = null;
    let first = 0;
    for (const chunk of this.chunks) {
      chunk.write(contents, first, largest);
      first += chunk.count;
    }
  }

  private async draw(): Promise<void> {
    const { launcher, memory, bufferBytes } = this.tools;
    for (const band of startBands(this.spec, bufferBytes)) {
      const [rows, entries] = [memory.allocate(3, this.size), memory.allocate(2, band.entries.length / 2)];
      memory.write(rows, band.rows);
      memory.write(entries, band.entries);
      for (const [at, chunk] of this.chunks.entries()) {
        const noise = reshape(this.mover.moved, chunk.count, this.size);
        await launcher.run(drawNoise, noise, ...this.key('start', at));
        await this.rewrite(chunk, (target) =>
          launcher.run(colourNoise, target, chunk.particles, noise, rows, entries),
        );
      }
      memory.free(rows);
      memory.free(entries);
    }
  }

  /** A launch cannot write what it reads, so it writes the spare buffer, which then changes places with the chunk's. */
  private async rewrite(chunk: Chunk, launch: (target: DeviceArray) => Promise<void>): Promise<void> {
    const target = reshape(this.spare, chunk.count, this.size);
    await launch(target);
    [chunk.particles, this.spare] = [target, chunk.particles];
  }

  private key(...names: readonly (string | number)[]): RandomKey {
    return randomKey(...this.spec.key, ...names);
  }
}
