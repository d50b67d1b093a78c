import type { HybridShape } from '../hybrid-shape.js';
import { addParts, type PartSums } from '../jitter/parts.js';
import { hybridPattern, movedTerms, type Term, weightedTerms } from '../jitter/pattern.js';
import { JitterPlanner } from '../jitter/plan.js';
import type { RandomKey } from '../random.js';
import type { Chunk } from './chunk.js';
import type { Launcher } from './launcher.js';
import { type DeviceArray, type Memory, reshape } from './memory.js';
import * as programs from './programs/jitter.js';
import { drawNoise } from './programs/move.js';

/** Replaces a chunk's particles by what a launch writes. */
export type Rewrite = (chunk: Chunk, launch: (target: DeviceArray) => Promise<void>) => Promise<void>;

/** The most floats of partial sums. */
const MOST_PARTS = 1 << 22;

/** Jitter for particles that stay on the device. Only each chunk's sums go to the host, which plans the moves. */
export class GpuJitter {
  private readonly planner: JitterPlanner;
  /** The threads that share a sum. */
  private readonly lanes: number;
  /** A large market has more sums than one launch has rows. */
  private readonly termsAtOnce: number;
  private readonly weighted: DeviceArray;
  private readonly moved: DeviceArray;
  private readonly arrays: Record<
    | 'centres'
    | 'bare'
    | 'logs'
    | 'weights'
    | 'largest'
    | 'parts'
    | 'sums'
    | 'rows'
    | 'entries'
    | 'correction',
    DeviceArray
  >;
  private kept = 0;

  /** `work` has room for a chunk's particles, and is free between moves. */
  constructor(
    private readonly launcher: Launcher,
    private readonly memory: Memory,
    private readonly shape: HybridShape,
    private readonly chunks: readonly Chunk[],
    private readonly work: DeviceArray,
    jitter: number,
  ) {
    const pattern = hybridPattern(shape);
    const { size, setCount, starts } = pattern;
    const room = chunks[0].count;
    const particles = chunks.reduce((sum, { count }) => sum + count, 0);
    this.planner = new JitterPlanner(pattern, jitter, particles);
    const upload = (terms: Term[]): DeviceArray => {
      const array = memory.allocate(3, terms.length);
      memory.write(array, Float32Array.from(terms.flat()));
      return array;
    };
    this.weighted = upload(weightedTerms(pattern));
    this.moved = upload(movedTerms(pattern));
    const terms = Math.max(this.weighted.shape[1], this.moved.shape[1]);
    this.lanes = Math.ceil(Math.sqrt(room));
    this.termsAtOnce = Math.min(terms, launcher.mostRows, Math.floor(MOST_PARTS / this.lanes));
    this.arrays = {
      centres: memory.allocate(size),
      bare: memory.allocate(room),
      logs: memory.allocate(room, setCount),
      weights: memory.allocate(room, setCount),
      largest: memory.allocate(setCount),
      parts: memory.allocate(this.lanes, this.termsAtOnce),
      sums: memory.allocate(this.termsAtOnce),
      rows: memory.allocate(3, size),
      entries: memory.allocate(2, starts[size]),
      correction: memory.allocate(4, size),
    };
  }

  /** Before a resampling. `table` is the last move's departure, or null when the weights have none to give back. */
  async plan(mean: Float64Array, table: DeviceArray | null): Promise<void> {
    const { launcher, memory, planner, arrays } = this;
    const { size, levels, starts, columns } = planner.pattern;
    memory.write(arrays.centres, Float32Array.from(planner.centre(mean)));
    const parts: PartSums[] = [];
    for (const chunk of this.chunks) {
      const weights = await this.weighBySlice(chunk, table);
      const distances = reshape(this.work, chunk.count, size);
      await launcher.run(programs.centreRoots, distances, chunk.particles, arrays.centres, levels);
      const sums = await this.sum(this.weighted, distances, weights);
      parts.push({ sums, largest: await memory.read(arrays.largest) });
    }

    const sums = addParts(planner.pattern, parts, new Float64Array(this.weighted.shape[1]));
    const { kept, offsets, root } = planner.plan(sums);
    const [rows, entries] = [new Float32Array(3 * size), new Float32Array(2 * root.length)];
    offsets.forEach((offset, row) => rows.set([offset, starts[row], starts[row + 1]], 3 * row));
    root.forEach((value, entry) => entries.set([columns[entry], value], 2 * entry));
    memory.write(arrays.rows, rows);
    memory.write(arrays.entries, entries);
    this.kept = kept;
  }

  /** After it. */
  async scatter(rewrite: Rewrite, keyOf: (chunk: number) => RandomKey): Promise<void> {
    const { launcher, memory, planner, kept } = this;
    const { rows, entries, weights, correction } = this.arrays;
    const { size, levels } = planner.pattern;
    const sums = new Float64Array(this.moved.shape[1]);
    for (const [at, chunk] of this.chunks.entries()) {
      const noise = reshape(this.work, Math.ceil(chunk.count / 2), size);
      await launcher.run(drawNoise, noise, ...keyOf(at));
      await rewrite(chunk, (target) =>
        launcher.run(programs.moveRoots, target, chunk.particles, noise, rows, entries, kept, levels),
      );
      (await this.sum(this.moved, chunk.particles, weights)).forEach((sum, term) => (sums[term] += sum));
    }
    memory.write(correction, Float32Array.from(planner.correct(sums)));
    for (const chunk of this.chunks)
      await rewrite(chunk, (target) =>
        launcher.run(programs.correctRoots, target, chunk.particles, correction, levels),
      );
  }

  /** Returns the chunk's weights of every set, and leaves the log of each set's largest in `arrays.largest`. */
  private async weighBySlice(
    { particles, logWeights, count }: Chunk,
    table: DeviceArray | null,
  ): Promise<DeviceArray> {
    const { launcher, arrays, lanes, shape } = this;
    const { setCount, levels } = this.planner.pattern;
    const slices = table ? shape.slices : 0;
    const likelihoods = reshape(this.work, count, shape.slices);
    const bare = reshape(arrays.bare, count);
    const [logs, weights] = [arrays.logs, arrays.weights].map((array) => reshape(array, count, setCount));
    const maxima = reshape(arrays.parts, lanes, setCount);
    const cells = shape.slices * shape.classes;
    if (table)
      await launcher.run(
        programs.sliceLikelihoods,
        likelihoods,
        particles,
        table,
        shape.classes,
        cells,
        levels,
      );
    await launcher.run(programs.removeLikelihoods, bare, logWeights, likelihoods, slices);
    await launcher.run(programs.setLogWeights, logs, logWeights, bare, likelihoods, slices);
    await launcher.run(programs.laneMaxima, maxima, logs, count, lanes);
    await launcher.run(programs.rowMaxima, arrays.largest, maxima, lanes);
    await launcher.run(programs.setWeights, weights, logs, arrays.largest);
    return weights;
  }

  private async sum(terms: DeviceArray, distances: DeviceArray, weights: DeviceArray): Promise<Float32Array> {
    const { launcher, arrays, lanes } = this;
    const all = new Float32Array(terms.shape[1]);
    for (let from = 0; from < all.length; from += this.termsAtOnce) {
      const count = Math.min(this.termsAtOnce, all.length - from);
      const [parts, sums] = [reshape(arrays.parts, lanes, count), reshape(arrays.sums, count)];
      await launcher.run(
        programs.laneSums,
        parts,
        distances,
        weights,
        terms,
        from,
        distances.shape[0],
        lanes,
      );
      await launcher.run(programs.rowSums, sums, parts, lanes);
      all.set(await this.memory.read(sums), from);
    }
    return all;
  }
}
