import type { CloudSpec, ParticleCloud, Proposal } from '../cloud.js';
import type { DriftStep } from '../drift-step.js';
import type { Observation } from '../observation.js';
import type { Allocate } from './arena.js';
import { Swarm } from './swarm.js';

function layOut({ shape, mean }: CloudSpec) {
  const size = mean.length;
  const cells = shape.slices * shape.classes;
  return {
    anchorWeights: [Float32Array, 3 * shape.slices],
    sd: [Float32Array, size],
    inverseSd: [Float32Array, size],
    open: [Float32Array, size],
    plainCells: [Float32Array, 4 * cells],
    mixedCells: [Float32Array, 4 * cells],
    mixedStarts: [Int32Array, shape.slices + 1],
    noise: [Float32Array, 4 * (size + 1)],
    step: [Float32Array, 4 * size],
    cellFactors: [Float32Array, 16 * cells],
    sliceFactors: [Float32Array, 12 * shape.slices],
    vector: [Float32Array, size],
    root: [Float32Array, (size * (size + 1)) / 2],
    firsts: [Int32Array, size],
  } as const;
}

/** Particles that are whole states of the hybrid model, in single precision. */
export class WasmCloud extends Swarm<ReturnType<typeof layOut>> implements ParticleCloud {
  /** The whole memory, for the one integer among the floats of a cell's record. */
  private readonly integers: Int32Array;

  constructor(
    allocate: Allocate,
    private readonly spec: CloudSpec,
  ) {
    const { shape, mean } = spec;
    const size = mean.length;
    super(allocate, spec, size, layOut(spec));
    const { kernels, arrays, record } = this.memory;
    this.integers = new Int32Array(arrays.open.buffer);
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

  /** Lists the cells that need a logarithm or an exponential. Returns the number of plain ones. */
  private listCells({ bookings, open, lowest }: Observation): number {
    const { arrays } = this.memory;
    const { slices, classes, markups } = this.spec.shape;
    let plain = 0;
    let mixed = 0;
    arrays.open.set(open);
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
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
