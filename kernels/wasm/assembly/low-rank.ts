import { dot } from './dense';
import { doubleAt, intAt, setDouble } from './memory';
import { clear, combine } from './products';

/** Laid out by ../low-rank-layout.ts, in this order, which also says what each array holds. */
@unmanaged
export class LowRank {
  slices: i32;
  classes: i32;
  /** The rows of a slice, and the entries of D in each: classes + 1, rounded up to a multiple of four. */
  side: i32;
  /** Room for the columns of U, a multiple of four. */
  room: i32;
  state: usize;
  rowOf: usize;
  vector: usize;
  byRow: usize;
  starts: usize;
  columns: usize;
  values: usize;
  innovation: usize;
  noise: usize;
  loadings: usize;
  firstRows: usize;
  nextRows: usize;
  panel: usize;
  tile: usize;
  dropped: usize;
  information: usize;
  overlap: usize;
  mixes: usize;
  line: usize;
  termRows: usize;
  termWeights: usize;
  weightBelief: usize;
}

export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

/** The bytes of a row of `state` or `panel`: the row of D's block, then that of U. */
export function rowBytes(belief: LowRank): usize {
  return <usize>(belief.side + belief.room) * 8;
}

export function stateRow(belief: LowRank, row: i32): usize {
  return belief.state + <usize>row * rowBytes(belief);
}

export function parameters(belief: LowRank): i32 {
  return belief.slices * (belief.classes + 1) + 3;
}

/** Lists a term for `combineTerms`. */
export function setTerm(belief: LowRank, term: i32, row: usize, weight: f64): void {
  store<i32>(belief.termRows + <usize>term * 4, <i32>row);
  setDouble(belief.termWeights, term, weight);
}

export function combineTerms(belief: LowRank, target: usize, count: i32, width: i32): void {
  combine(target, belief.termRows, belief.termWeights, count, width);
}

/** vector ← byRow, in the order of the parameters. */
export function gather(belief: LowRank): void {
  for (let index = 0, size = parameters(belief); index < size; index++)
    setDouble(belief.vector, index, doubleAt(belief.byRow, intAt(belief.rowOf, index)));
}

/** vector ← the diagonal of P. */
export function lowRankVariances(belief: LowRank, rank: i32): void {
  const side = belief.side;
  const width = padded(rank);
  const step = rowBytes(belief);
  for (let slice = 0; slice <= belief.slices; slice++) {
    const count = slice < belief.slices ? belief.classes + 1 : 3;
    for (let own = 0, row = stateRow(belief, slice * side); own < count; own++, row += step) {
      const columns = row + <usize>side * 8;
      const variance = doubleAt(row, own) + dot(columns, columns, width);
      setDouble(belief.byRow, slice * side + own, variance > 0 ? variance : 0);
    }
  }
  gather(belief);
}

/** vector ← P · vector */
export function lowRankMultiply(belief: LowRank, rank: i32): void {
  const side = belief.side;
  const width = padded(rank);
  const step = rowBytes(belief);
  const line = belief.line;
  // The slice's part of the vector and then Uᵀ · vector, which is how a row of the state is laid out.
  const pull = line + <usize>side * 8;
  for (let index = 0, size = parameters(belief); index < size; index++)
    setDouble(belief.byRow, intAt(belief.rowOf, index), doubleAt(belief.vector, index));
  clear(pull, width);
  for (let slice = 0; slice <= belief.slices; slice++) {
    const count = slice < belief.slices ? belief.classes + 1 : 3;
    const columns = stateRow(belief, slice * side) + <usize>side * 8;
    for (let own = 0; own < count; own++)
      setTerm(belief, own, columns + <usize>own * step, doubleAt(belief.byRow, slice * side + own));
    setTerm(belief, count, pull, 1);
    combineTerms(belief, pull, count + 1, width);
  }
  for (let slice = 0; slice <= belief.slices; slice++) {
    const count = slice < belief.slices ? belief.classes + 1 : 3;
    const part = belief.byRow + <usize>(slice * side) * 8;
    clear(line, side);
    for (let own = 0; own < count; own++) setDouble(line, own, doubleAt(part, own));
    for (let own = 0, row = stateRow(belief, slice * side); own < count; own++, row += step)
      setDouble(part, own, dot(row, line, side + width));
  }
  gather(belief);
}
