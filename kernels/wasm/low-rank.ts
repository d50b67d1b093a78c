import { type DriftStep, membersOf } from '../drift-step.js';
import { SparseRows } from '../gaussian.js';
import {
  type LowRankCovariance,
  type LowRankMeasurement,
  type LowRankParts,
  type LowRankSpec,
  rowsBySlice,
  SHARED_COLUMNS,
} from '../low-rank.js';
import type { Allocate, Allocation } from './arena.js';
import { layOut, padded } from './low-rank-layout.js';

/** An update works on the columns of U, the shared noise and the innovation. */
const UPDATE_COLUMNS = SHARED_COLUMNS + 1;
const FIRST_ROOM = 36;
const NOTHING: LowRankMeasurement = { rows: new SparseRows(0, 0), noise: new Float64Array(0), correlated: 0 };

export class WasmLowRank implements LowRankCovariance {
  rank = 0;
  tolerance = 0;
  private readonly side: number;
  private readonly rowOf: Int32Array;
  /** For the columns of U. */
  private room = 0;
  private memory!: Allocation<ReturnType<typeof layOut>>;
  /** Whether U has grown since it was last cut down. */
  private hasDrifted = false;

  constructor(
    private readonly allocate: Allocate,
    private readonly spec: LowRankSpec,
  ) {
    this.side = padded(spec.classes + 1);
    this.rowOf = rowsBySlice(spec, this.side);
    this.reserve(FIRST_ROOM);
  }

  at(row: number, column: number): number {
    const { side, rank, rowOf } = this;
    const { state } = this.memory.arrays;
    const a = this.offsetOf(row);
    const b = this.offsetOf(column);
    const own = rowOf[column] - rowOf[row] + (rowOf[row] % side);
    let sum = own >= 0 && own < side ? state[a + own] : 0;
    for (let at = side; at < side + rank; at++) sum += state[a + at] * state[b + at];
    return sum;
  }

  read(): LowRankParts {
    const { slices, classes } = this.spec;
    const { rank } = this;
    const { state } = this.memory.arrays;
    const parts = {
      rank,
      blocks: new Float64Array(slices * (classes + 1) ** 2),
      columns: new Float64Array(this.rowOf.length * rank),
    };
    this.forEachRun(parts, (values, at, offset, length) => {
      for (let entry = 0; entry < length; entry++) values[at + entry] = state[offset + entry];
    });
    return parts;
  }

  write(parts: LowRankParts): void {
    this.reserve(parts.rank + UPDATE_COLUMNS);
    const state = this.memory.arrays.state.fill(0);
    this.rank = parts.rank;
    this.hasDrifted = false;
    this.forEachRun(parts, (values, at, offset, length) => {
      for (let entry = 0; entry < length; entry++) state[offset + entry] = values[at + entry];
    });
  }

  addDrift(step: DriftStep): void {
    // Without observations in between, U would grow for ever.
    if (this.hasDrifted) this.observe(NOTHING, NOTHING.noise);
    this.hasDrifted = true;
    const { sd, factors } = step;
    const { slices, classes } = this.spec;
    const { side } = this;
    const levels = slices * (classes + 1);
    this.reserve(this.rank + 3);
    const { state } = this.memory.arrays;
    const pitch = side + this.room;
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      let at = slice * side * pitch;
      for (let own = 0; own < classes; own++, cell++, at += pitch + 1) state[at] += sd[cell] * sd[cell];
      state[at] += sd[levels - slices + slice] * sd[levels - slices + slice];
    }
    for (let index = levels; index < levels + 3; index++)
      if (sd[index] > 0) state[this.offsetOf(index) + side + this.rank++] = sd[index];
    for (let factor = 0; factor < factors.length; factor++)
      this.addFactor(factors[factor], membersOf(step, factor));
  }

  observe(measurement: LowRankMeasurement, mean: Float64Array): void {
    const { rows, innovation, noise, correlated, loadings, sequential } = measurement;
    this.reserve(this.rank + UPDATE_COLUMNS);
    const { kernels, arrays, record } = this.memory;
    const { count } = rows;
    arrays.starts.set(rows.starts.subarray(0, count + 1));
    arrays.columns.set(rows.columns.subarray(0, rows.starts[count]));
    arrays.values.set(rows.values.subarray(0, rows.starts[count]));
    arrays.noise.set(noise.subarray(0, count));
    if (innovation) arrays.innovation.set(innovation.subarray(0, count));
    if (loadings) arrays.loadings.set(loadings.subarray(0, correlated * SHARED_COLUMNS));
    const moves = innovation ? 1 : 0;
    const follows = sequential ? moves : 0;
    this.rank = kernels.lowRankObserve(record, this.rank, count, correlated, moves, follows, this.tolerance);
    this.hasDrifted = false;
    if (!innovation) return;
    this.addAnswer(mean);
    sequential?.innovations.set(arrays.innovation.subarray(0, count));
    sequential?.variances.set(arrays.noise.subarray(0, count));
  }

  variances(out: Float64Array): void {
    const { kernels, arrays, record } = this.memory;
    kernels.lowRankVariances(record, this.rank);
    out.set(arrays.vector);
  }

  multiply(vector: Float64Array, out: Float64Array): void {
    const { kernels, arrays, record } = this.memory;
    arrays.vector.set(vector);
    kernels.lowRankMultiply(record, this.rank);
    this.addAnswer(out);
  }

  private addAnswer(out: Float64Array): void {
    const { vector } = this.memory.arrays;
    for (let index = 0; index < vector.length; index++) out[index] += vector[index];
  }

  private offsetOf(parameter: number): number {
    return this.rowOf[parameter] * (this.side + this.room);
  }

  /** A factor within one slice goes to D, and any other becomes a column of U. */
  private addFactor(factor: Float64Array, members: readonly number[]): void {
    if (members.length === 0) return;
    const { side, rowOf } = this;
    const slice = Math.floor(rowOf[members[0]] / side);
    if (slice < this.spec.slices && members.every((index) => Math.floor(rowOf[index] / side) === slice)) {
      const { state } = this.memory.arrays;
      for (const row of members) {
        const offset = this.offsetOf(row) - slice * side;
        for (const column of members) state[offset + rowOf[column]] += factor[row] * factor[column];
      }
      return;
    }
    this.reserve(this.rank + 1);
    for (const index of members)
      this.memory.arrays.state[this.offsetOf(index) + side + this.rank] = factor[index];
    this.rank++;
  }

  /** Visits each row of D and of U: where it is in `parts`, where in the state, and its length. */
  private forEachRun(
    { rank, blocks, columns }: LowRankParts,
    visit: (values: Float64Array, at: number, offset: number, length: number) => void,
  ): void {
    const { side, room } = this;
    const count = this.spec.classes + 1;
    for (let row = 0; row * count < blocks.length; row++)
      visit(blocks, row * count, (Math.floor(row / count) * side + (row % count)) * (side + room), count);
    for (let index = 0; index < this.rowOf.length; index++)
      visit(columns, index * rank, this.offsetOf(index) + side, rank);
  }

  /** A workspace frees nothing before its end, so the room grows in few and large steps. */
  private reserve(columns: number): void {
    if (columns <= this.room) return;
    const { spec, side, hasDrifted } = this;
    const parts = this.room > 0 ? this.read() : null;
    this.room = padded(Math.max(columns + UPDATE_COLUMNS, 1.6 * this.room));
    this.memory = this.allocate(layOut(spec, side, this.room), [spec.slices, spec.classes, side, this.room]);
    this.memory.arrays.rowOf.set(this.rowOf);
    if (parts) this.write(parts);
    this.hasDrifted = hasDrifted;
  }
}
