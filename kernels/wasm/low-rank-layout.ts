import { type LowRankSpec, SHARED_COLUMNS } from '../low-rank.js';

/** A cell's independent demand, its slice's volume, and the elasticities. */
const ROW_ENTRIES = 5;

export const padded = (count: number): number => Math.ceil(count / 4) * 4;

/** The arrays of assembly/low-rank.ts, for `side` rows to a slice and `room` columns of U. */
export function layOut({ slices, classes }: LowRankSpec, side: number, room: number) {
  const cells = slices * classes;
  const rows = slices * side + 4;
  return {
    /** A row for each parameter, slice by slice: its row of the slice's block of D, then of U. Unused entries are 0. */
    state: [Float64Array, rows * (side + room)],
    rowOf: [Int32Array, cells + slices + 3],
    /** A kernel's argument and its answer, by parameter and by row. */
    vector: [Float64Array, cells + slices + 3],
    byRow: [Float64Array, rows],
    /** The measurement, and its rows chained by slice. */
    starts: [Int32Array, cells + 1],
    columns: [Int32Array, cells * ROW_ENTRIES],
    values: [Float64Array, cells * ROW_ENTRIES],
    innovation: [Float64Array, cells],
    noise: [Float64Array, cells],
    loadings: [Float64Array, cells * SHARED_COLUMNS],
    firstRows: [Int32Array, slices],
    nextRows: [Int32Array, cells],
    /** Scratch for one slice. */
    panel: [Float64Array, side * (side + room)],
    tile: [Float64Array, 4 * room],
    dropped: [Float64Array, room * side],
    /** Scratch for the choice of columns. */
    information: [Float64Array, room * room],
    overlap: [Float64Array, room * room],
    mixes: [Float64Array, room * (2 * room + 4)],
    line: [Float64Array, side + 2 * room + 4],
    /** The addresses and weights of rows that are to be added up. */
    termRows: [Int32Array, side + room + ROW_ENTRIES],
    termWeights: [Float64Array, side + room + ROW_ENTRIES],
    /** The covariance of the weights of U's columns given the rows so far, then their mean, then a row of scratch. */
    weightBelief: [Float64Array, room * (room + 2)],
  } as const;
}
