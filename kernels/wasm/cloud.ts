import type { CloudContents, CloudSpec, ParticleCloud, Proposal, Resampling } from '../cloud.js';
import type { DriftStep } from '../drift-step.js';
import { addParts, type PartSums } from '../jitter/parts.js';
import { hybridPattern, type JitterPattern, weightedCount } from '../jitter/pattern.js';
import { JitterPlanner } from '../jitter/plan.js';
import type { Observation } from '../observation.js';
import { log } from '../portable-math.js';
import { sparseRoot } from '../sparse-root.js';
import type { Allocate } from './arena.js';
import { addBlocks, BLOCK, blockCount, Swarm } from './swarm.js';

/** The kernels work on whole tiles of particles. */
const paddedCount = (count: number): number => Math.ceil(count / 64) * 64;

/** A block's sums for jitter, and the log of each set's largest weight. */
const productCount = (pattern: JitterPattern): number => weightedCount(pattern) + pattern.setCount;

function layOutJitter({ particles, shape }: CloudSpec, pattern: JitterPattern | null) {
  const rows = pattern?.parameters.length ?? 0;
  return {
    weightSets: [Float32Array, pattern ? paddedCount(particles) * pattern.setCount : 0],
    rowParameters: [Int32Array, rows],
    starts: [Int32Array, rows + 1],
    jitterRoot: [Float32Array, pattern?.columns.length ?? 0],
    blockProducts: [Float64Array, pattern ? blockCount(particles) * productCount(pattern) : 0],
    panel: [Float32Array, pattern ? (BLOCK + 16) * (shape.classes + 8) : 0, 'work'],
    partialProducts: [Float32Array, 16 * (pattern?.size ?? 0), 'work'],
  } as const;
}

function layOut(spec: CloudSpec, rootEntries: number, pattern: JitterPattern | null) {
  const { slices, classes } = spec.shape;
  const size = spec.mean.length;
  const cells = slices * classes;
  return {
    anchorWeights: [Float32Array, 3 * slices],
    sd: [Float32Array, size],
    inverseSd: [Float32Array, size],
    open: [Float32Array, size],
    pulls: [Float32Array, size],
    plainCells: [Float32Array, 4 * cells],
    mixedCells: [Float32Array, 4 * cells],
    mixedStarts: [Int32Array, slices + 1],
    coupled: [Int32Array, size + 1],
    vector: [Float32Array, size],
    noise: [Float32Array, 16 * size + (BLOCK / 2) * (classes + 1), 'work'],
    step: [Float32Array, 4 * size, 'work'],
    cellFactors: [Float32Array, 16 * cells, 'work'],
    sliceFactors: [Float32Array, 12 * slices, 'work'],
    modes: [Float32Array, 4 * (size + 1), 'work'],
    tip: [Float32Array, 4 * 9, 'work'],
    width: [Float32Array, 4 * 2, 'work'],
    rootStarts: [Int32Array, size + 1],
    rootColumns: [Int32Array, rootEntries],
    root: [Float32Array, rootEntries],
    ...layOutJitter(spec, pattern),
  } as const;
}

interface Jitter {
  readonly planner: JitterPlanner;
  readonly parts: readonly PartSums[];
  readonly sums: Float64Array;
  readonly heaviest: Float64Array;
}

/** Particles that are whole states of the hybrid model, in single precision. */
export class WasmCloud extends Swarm<ReturnType<typeof layOut>> implements ParticleCloud {
  /** The whole memory, for the one integer among the floats of a cell's record. */
  private readonly integers: Int32Array;
  private readonly shape: CloudSpec['shape'];
  private readonly jitter?: Jitter;

  constructor(allocate: Allocate, spec: CloudSpec) {
    const { shape, mean, particles } = spec;
    const pattern = spec.jitter ? hybridPattern(shape) : null;
    const root = sparseRoot(spec);
    super(allocate, spec, mean.length, layOut(spec, root.values.length, pattern), paddedCount(particles));
    const { arrays, forBlocks } = this.memory;
    this.shape = shape;
    this.integers = new Int32Array(arrays.open.buffer);
    if (pattern) this.jitter = this.prepareJitter(new JitterPlanner(pattern, spec.jitter!, particles));
    arrays.anchorWeights.set(shape.anchorWeights);
    arrays.vector.set(mean);
    arrays.rootStarts.set(root.starts);
    arrays.rootColumns.set(root.columns);
    arrays.root.set(root.values);
    forBlocks('drawParticles', this.blocks);
  }

  move(observation: Observation, drift: DriftStep | null, proposal: Proposal, step: number): void {
    const { arrays, forBlocks } = this.memory;
    for (let index = 0; index < this.size; index++) {
      const sd = drift && drift.sd[index] > 1e-15 ? drift.sd[index] : 0;
      arrays.sd[index] = sd;
      arrays.inverseSd[index] = sd > 0 ? 1 / sd : 0;
    }
    for (let factor = 0; drift && factor < drift.factors.length; factor++) {
      arrays.vector.set(drift.factors[factor]);
      forBlocks('addFactor', this.blocks, step, factor);
    }
    const guided = Number(drift !== null && proposal === 'guided');
    const bySlice = Number(this.jitter !== undefined);
    forBlocks('moveParticles', this.blocks, this.listCells(observation), guided, bySlice, step);
  }

  moments(mean: Float64Array, variance: Float64Array): void {
    const moments = this.momentsOfFloats();
    for (let index = 0; index < this.size; index++) {
      mean[index] = moments[index];
      variance[index] = moments[this.size + index];
    }
  }

  override resample(scheme: Resampling, step: number): void {
    if (!this.jitter) return super.resample(scheme, step);
    const { planner, parts, sums, heaviest } = this.jitter;
    const { arrays, forBlocks } = this.memory;
    for (let index = 0; index < this.size; index++) heaviest[index] = this.swarm.centres[4 * index];
    arrays.vector.set(planner.centre(heaviest));
    forBlocks('measureRoots', this.blocks);
    const { kept, offsets, root } = planner.plan(addParts(planner.pattern, parts, sums));
    arrays.vector.set(offsets);
    arrays.jitterRoot.set(root);
    this.startResampling(scheme, step);
    forBlocks('moveRoots', this.blocks, kept, step);
    const moved = addBlocks(
      arrays.blockProducts,
      productCount(planner.pattern),
      sums.subarray(0, 4 * this.size),
    );
    arrays.jitterRoot.set(planner.correct(moved));
    forBlocks('correctRoots', this.blocks);
    this.summed = true;
  }

  override write(contents: CloudContents): void {
    super.write(contents);
    this.memory.arrays.weightSets.fill(0);
  }

  private prepareJitter(planner: JitterPlanner): Jitter {
    const { pattern } = planner;
    const { rowParameters, starts, blockProducts } = this.memory.arrays;
    const [count, stride] = [weightedCount(pattern), productCount(pattern)];
    rowParameters.set(pattern.parameters);
    starts.set(pattern.starts);
    const parts = Array.from({ length: this.blocks }, (_, block) => ({
      sums: blockProducts.subarray(block * stride, block * stride + count),
      largest: blockProducts.subarray(block * stride + count, (block + 1) * stride),
    }));
    return { planner, parts, sums: new Float64Array(count), heaviest: new Float64Array(this.size) };
  }

  /** Lists the cells that need a logarithm or an exponential. Returns the number of plain ones. */
  private listCells({ bookings, open, lowest }: Observation): number {
    const { arrays } = this.memory;
    const { slices, classes, markups } = this.shape;
    let plain = 0;
    let mixed = 0;
    let coupled = 0;
    arrays.open.set(open);
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
        arrays.pulls[cell] = bookings[cell] > 0 ? 0 : arrays.sd[cell] * arrays.open[cell];
        if (open[cell] <= 0 || (lowest[cell] <= 0 && bookings[cell] <= 0)) continue;
        // The kernel takes the logarithm of a plain cell's demand alone.
        if (lowest[cell] <= 0) this.logConstant += bookings[cell] * log(open[cell]);
        else if (bookings[cell] > 0) arrays.coupled[++coupled] = cell;
        const list = lowest[cell] > 0 ? arrays.mixedCells : arrays.plainCells;
        const at = 4 * (lowest[cell] > 0 ? mixed++ : plain++);
        this.integers[list.byteOffset / 4 + at] = cell;
        list[at + 1] = bookings[cell];
        list[at + 2] = lowest[cell];
        list[at + 3] = markups[fareClass];
      }
      arrays.mixedStarts[slice + 1] = mixed;
    }
    for (let index = slices * classes; index < this.size; index++) arrays.coupled[++coupled] = index;
    arrays.coupled[0] = coupled;
    return plain;
  }
}
