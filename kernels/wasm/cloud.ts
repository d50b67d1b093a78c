import type { CloudContents, CloudSpec, ParticleCloud, Proposal, Resampling } from '../cloud.js';
import type { DriftStep } from '../drift-step.js';
import { hybridPattern, type JitterPattern, weightedCount } from '../jitter/pattern.js';
import { JitterPlanner } from '../jitter/plan.js';
import type { Observation } from '../observation.js';
import type { Allocate } from './arena.js';
import { paddedCount, Swarm } from './swarm.js';

function layOutJitter(particles: number, pattern: JitterPattern | null) {
  const [rows, entries] = pattern ? [pattern.parameters.length, pattern.columns.length] : [0, 0];
  const sums = pattern ? weightedCount(pattern) : 0;
  return {
    weightSets: [Float32Array, pattern ? paddedCount(particles) * pattern.setCount : 0],
    rowParameters: [Int32Array, rows],
    rowSets: [Int32Array, rows],
    starts: [Int32Array, rows + 1],
    columns: [Int32Array, entries],
    tile: [Float32Array, 64 * (pattern?.size ?? 0)],
    partialProducts: [Float32Array, 4 * sums],
    products: [Float64Array, sums],
    jitterRoot: [Float32Array, entries],
  } as const;
}

function layOut({ particles, shape, mean }: CloudSpec, pattern: JitterPattern | null) {
  const size = mean.length;
  const cells = shape.slices * shape.classes;
  return {
    anchorWeights: [Float32Array, 3 * shape.slices],
    sd: [Float32Array, size],
    inverseSd: [Float32Array, size],
    open: [Float32Array, size],
    pulls: [Float32Array, cells],
    plainCells: [Float32Array, 4 * cells],
    mixedCells: [Float32Array, 4 * cells],
    mixedStarts: [Int32Array, shape.slices + 1],
    noise: [Float32Array, 4 * (size + 1)],
    step: [Float32Array, 4 * size],
    cellFactors: [Float32Array, 16 * cells],
    sliceFactors: [Float32Array, 12 * shape.slices],
    vector: [Float32Array, size],
    ...layOutJitter(particles, pattern),
    root: [Float32Array, (size * (size + 1)) / 2],
    firsts: [Int32Array, size],
  } as const;
}

/** Particles that are whole states of the hybrid model, in single precision. */
export class WasmCloud extends Swarm<ReturnType<typeof layOut>> implements ParticleCloud {
  /** The whole memory, for the one integer among the floats of a cell's record. */
  private readonly integers: Int32Array;
  private readonly planner?: JitterPlanner;

  constructor(
    allocate: Allocate,
    private readonly spec: CloudSpec,
  ) {
    const { shape, mean } = spec;
    const size = mean.length;
    const pattern = spec.jitter ? hybridPattern(shape) : null;
    super(allocate, spec, size, layOut(spec, pattern));
    const { kernels, arrays, record } = this.memory;
    this.integers = new Int32Array(arrays.open.buffer);
    if (pattern) {
      this.planner = new JitterPlanner(pattern, spec.jitter!, spec.particles);
      arrays.rowParameters.set(pattern.parameters);
      arrays.rowSets.set(pattern.weightSets);
      arrays.starts.set(pattern.starts);
      arrays.columns.set(pattern.columns);
    }
    arrays.anchorWeights.set(shape.anchorWeights);
    arrays.vector.set(mean);
    for (let row = 0; row < size; row++) {
      const entries = spec.root.subarray(row * size, row * size + row + 1);
      const first = entries.findIndex((entry) => entry !== 0);
      arrays.root.set(entries, (row * (row + 1)) / 2);
      arrays.firsts[row] = first < 0 ? row : first;
    }
    kernels.drawParticles(record, arrays.vector.byteOffset, arrays.root.byteOffset, arrays.firsts.byteOffset);
  }

  move(observation: Observation, drift: DriftStep | null, proposal: Proposal, step: number): void {
    const { kernels, arrays, record } = this.memory;
    for (let index = 0; index < this.size; index++) {
      const sd = drift && drift.sd[index] > 1e-15 ? drift.sd[index] : 0;
      arrays.sd[index] = sd;
      arrays.inverseSd[index] = sd > 0 ? 1 / sd : 0;
    }
    for (let factor = 0; drift && factor < drift.factors.length; factor++) {
      arrays.vector.set(drift.factors[factor]);
      kernels.addFactor(record, arrays.vector.byteOffset, step, factor);
    }
    kernels.moveParticles(
      record,
      this.listCells(observation),
      Number(drift !== null && proposal === 'guided'),
      Number(this.planner !== undefined),
      step,
    );
  }

  weigh(mean: Float64Array, variance: Float64Array): number {
    const effectiveSize = this.weighAll();
    for (let index = 0; index < this.size; index++) {
      mean[index] = this.swarm.moments[index];
      variance[index] = this.swarm.moments[this.size + index];
    }
    return effectiveSize;
  }

  override resample(scheme: Resampling, step: number): void {
    const { planner } = this;
    if (!planner) return super.resample(scheme, step);
    const { kernels, arrays, record } = this.memory;
    arrays.vector.set(planner.centre(this.swarm.moments));
    kernels.measureRoots(record, arrays.rowSets.length);
    const { kept, offsets, root } = planner.plan(arrays.products);
    arrays.vector.set(offsets);
    arrays.jitterRoot.set(root);
    super.resample(scheme, step);
    kernels.moveRoots(record, kept, step);
    arrays.jitterRoot.set(planner.correct(arrays.products));
    kernels.correctRoots(record);
    arrays.weightSets.fill(0);
  }

  override write(contents: CloudContents): void {
    super.write(contents);
    this.memory.arrays.weightSets.fill(0);
  }

  /** Lists the cells that need a logarithm or an exponential. Returns the number of plain ones. */
  private listCells({ bookings, open, lowest }: Observation): number {
    const { arrays } = this.memory;
    const { slices, classes, markups } = this.spec.shape;
    let plain = 0;
    let mixed = 0;
    arrays.open.set(open);
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
        arrays.pulls[cell] = arrays.sd[cell] * arrays.open[cell];
        if (open[cell] <= 0 || (lowest[cell] <= 0 && bookings[cell] <= 0)) continue;
        const list = lowest[cell] > 0 ? arrays.mixedCells : arrays.plainCells;
        const at = 4 * (lowest[cell] > 0 ? mixed++ : plain++);
        this.integers[list.byteOffset / 4 + at] = cell;
        list[at + 1] = bookings[cell];
        list[at + 2] = lowest[cell];
        list[at + 3] = markups[fareClass];
      }
      arrays.mixedStarts[slice + 1] = mixed;
    }
    return plain;
  }
}
