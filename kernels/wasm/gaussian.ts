import type { Gaussian, Measurement } from '../gaussian.js';
import type { Allocate, Allocation } from './arena.js';

/** Rows per pass over the covariance: more cost triangular solves, fewer cost memory traffic. */
const BLOCK = 24;

function layOut(stride: number, block: number) {
  return {
    covariance: [Float64Array, stride * stride],
    shift: [Float64Array, stride],
    line: [Float64Array, stride],
    panel: [Float64Array, block * stride],
    system: [Float64Array, block * block],
    innovation: [Float64Array, block],
    starts: [Int32Array, block + 1],
    columns: [Int32Array, block * stride],
    values: [Float64Array, block * stride],
  } as const;
}

export class WasmGaussian implements Gaussian {
  readonly stride: number;
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
  private readonly memory: Allocation<ReturnType<typeof layOut>>;
  private root?: Allocation<{ factor: readonly [Float64ArrayConstructor, number] }>;

  constructor(
    private readonly allocate: Allocate,
    readonly size: number,
    maxCorrelated: number,
  ) {
    this.stride = Math.ceil(size / 16) * 16;
    this.memory = allocate(layOut(this.stride, Math.max(BLOCK, maxCorrelated)), [size, this.stride]);
    this.covariance = this.memory.arrays.covariance;
    this.mean = new Float64Array(size);
  }

  observe(measurement: Measurement): void {
    const { shift } = this.memory.arrays;
    const { correlated, rows } = measurement;
    shift.fill(0);
    if (correlated > 0) this.observeBlock(measurement, 0, correlated, measurement.sharedNoise);
    for (let first = correlated, blocks = Math.ceil((rows.count - first) / BLOCK); blocks > 0; blocks--) {
      const count = Math.ceil((rows.count - first) / blocks);
      this.observeBlock(measurement, first, count, null);
      first += count;
    }
    for (let index = 0; index < this.size; index++) this.mean[index] += shift[index];
  }

  factor(): Float64Array {
    const { kernels, arrays } = (this.root ??= this.allocate({
      factor: [Float64Array, this.covariance.length],
    }));
    arrays.factor.set(this.covariance);
    kernels.cholesky(arrays.factor.byteOffset, this.size, this.stride);
    return arrays.factor;
  }

  private observeBlock(
    measurement: Measurement,
    first: number,
    count: number,
    shared: Float64Array | null,
  ): void {
    const { kernels, arrays, record } = this.memory;
    const { system, starts, columns, values } = arrays;
    const { rows } = measurement;
    const base = rows.starts[first];
    for (let row = 0; row < count; row++) {
      for (let at = row * count; at <= row * count + row; at++) system[at] = shared ? shared[at] : 0;
      system[row * count + row] += measurement.noise[first + row];
      arrays.innovation[row] = measurement.innovation[first + row];
      starts[row + 1] = rows.starts[first + row + 1] - base;
    }
    for (let entry = 0; entry < starts[count]; entry++) {
      columns[entry] = rows.columns[base + entry];
      values[entry] = rows.values[base + entry];
    }
    kernels.observeBlock(record, count);
    const { sequential } = measurement;
    // The kernel leaves the Cholesky factor of the system, and the innovation whitened by it.
    for (let row = 0; sequential && row < count; row++) {
      const sd = system[row * count + row];
      sequential.innovations[first + row] = sd * arrays.innovation[row];
      sequential.variances[first + row] = sd * sd;
    }
  }
}
