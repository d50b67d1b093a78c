import { dot } from './dense';
import { LowRank, combineTerms, gather, padded, rowBytes, setTerm, stateRow } from './low-rank';
import { chooseColumns } from './low-rank-columns';
import { startSequence, takeInSequence } from './low-rank-sequence';
import { doubleAt, intAt, setDouble } from './memory';
import { addProduct, clear, setScaled } from './products';

/*
 * The Kalman update of P = D + U·Uᵀ with rows J, noise R and innovation y. For each slice, with S = J·D·Jᵀ + R:
 *
 *   Z = S^-½ · J · [D  U]      [D  W] = [D  U] − Z_Dᵀ · Z      information = Σ Z_Uᵀ · Z_U
 *
 * and then U = W · (I + information)^-½. Noise that rows share, and y itself, go through the same steps as further
 * columns of U that start at zero, and are added to J·U.
 */

const SHARED_COLUMNS = 3;
/** A row of W is measured against its variance in D, plus this share of itself in case that is zero. */
const LEAST_OWN_SHARE: f64 = 1e-6;

/** Of the update in hand: the columns of U, the rows that share noise, and the column of y or −1. */
let rank = 0;
let correlated = 0;
let innovationColumn = 0;
let isSequential = false;

/** Chains each slice's rows, in their order. */
function sortRows(belief: LowRank, count: i32): void {
  memory.fill(belief.firstRows, 0xff, <usize>belief.slices * 4);
  for (let row = count - 1; row >= 0; row--) {
    const first = intAt(belief.rowOf, intAt(belief.columns, intAt(belief.starts, row)));
    const head = belief.firstRows + <usize>min(first / belief.side, belief.slices - 1) * 4;
    store<i32>(belief.nextRows + <usize>row * 4, load<i32>(head));
    store<i32>(head, row);
  }
}

/** Writes a row of Z after the `done` rows in the panel: a step of Cholesky's method and of forward substitution. */
function whitenRow(belief: LowRank, slice: i32, row: i32, done: i32, width: i32): void {
  const side = belief.side;
  const step = rowBytes(belief);
  const first = intAt(belief.starts, row);
  const entries = intAt(belief.starts, row + 1) - first;
  const weights = belief.termWeights;
  let variance: f64 = 0;
  for (let earlier = 0; earlier < done; earlier++)
    setTerm(belief, entries + earlier, belief.panel + <usize>earlier * step, 0);
  for (let entry = 0; entry < entries; entry++) {
    const at = intAt(belief.rowOf, intAt(belief.columns, first + entry));
    const value = doubleAt(belief.values, first + entry);
    const own = at - slice * side;
    setTerm(belief, entry, stateRow(belief, at), value);
    if (own >= side) continue;
    variance += value * value * doubleAt(stateRow(belief, at), own);
    for (let other = 0; other < entry; other++)
      variance += 2 * value * doubleAt(weights, other) * doubleAt(intAt(belief.termRows, other), own);
    for (let term = entries, from = belief.panel; term < entries + done; term++, from += step)
      setDouble(weights, term, doubleAt(weights, term) - value * doubleAt(from, own));
  }
  // A class that was never the cheapest on sale is independent of the others in D, so many terms are zero.
  let terms = entries;
  for (let term = entries; term < entries + done; term++) {
    const weight = doubleAt(weights, term);
    variance -= weight * weight;
    setTerm(belief, terms, intAt(belief.termRows, term), weight);
    terms += <i32>(weight != 0);
  }
  const total = doubleAt(belief.noise, row) + (variance > 0 ? variance : 0);
  const scale = total > 0 ? 1 / sqrt(total) : 0;
  for (let term = 0; term < terms; term++) setDouble(weights, term, scale * doubleAt(weights, term));
  const target = belief.panel + <usize>done * step;
  combineTerms(belief, target, terms, side + width);

  for (let column = 0; row < correlated && column < SHARED_COLUMNS; column++) {
    const loading = doubleAt(belief.loadings, row * SHARED_COLUMNS + column);
    setDouble(target, side + rank + column, doubleAt(target, side + rank + column) + scale * loading);
  }
  if (innovationColumn < 0) return;
  const at = side + innovationColumn;
  setDouble(target, at, doubleAt(target, at) + scale * doubleAt(belief.innovation, row));
  if (isSequential) takeInSequence(belief, row, target + <usize>side * 8, innovationColumn, total);
}

/** The lower triangle of gram += Aᵀ · B, where A and B are the parts for U of `depth` rows. */
function addGram(belief: LowRank, gram: usize, a: usize, b: usize, width: i32, depth: i32): void {
  const step = rowBytes(belief);
  const gramStep = <usize>belief.room * 8;
  const skip = <usize>belief.side * 8;
  for (let row = 0; row < width; row += 4) {
    const left = a + skip + <usize>row * 8;
    addProduct(gram + <usize>row * gramStep, gramStep, 1, left, 8, step, b + skip, step, row + 4, depth);
  }
}

function observeSlice(belief: LowRank, slice: i32, width: i32): void {
  const side = belief.side;
  const step = rowBytes(belief);
  const panel = belief.panel;
  const first = stateRow(belief, slice * side);
  for (let row = intAt(belief.firstRows, slice); row >= 0;) {
    let done = 0;
    for (; row >= 0 && done < side; row = intAt(belief.nextRows, row))
      whitenRow(belief, slice, row, done++, width);
    for (let own = 0; own < side; own += 4) {
      const left = panel + <usize>own * 8;
      addProduct(first + <usize>own * step, step, -1, left, 8, step, panel, step, side + width, done);
    }
    addGram(belief, belief.information, panel, panel, width, done);
  }
}

/** Adds the slice's part of Wᵀ · W to `overlap`, with each row on the scale of its variance in D. */
function measureSlice(belief: LowRank, slice: i32, used: i32): void {
  const step = rowBytes(belief);
  const skip = <usize>belief.side * 8;
  const first = stateRow(belief, slice * belief.side);
  const width = padded(used);
  for (let own = 0; own <= belief.classes; own++) {
    const row = first + <usize>own * step;
    const scale = abs(doubleAt(row, own)) + LEAST_OWN_SHARE * dot(row + skip, row + skip, used);
    setScaled(belief.panel + <usize>own * step + skip, row + skip, scale > 1e-300 ? 1 / scale : 0, width);
  }
  addGram(belief, belief.overlap, first, belief.panel, width, belief.classes + 1);
}

/** Mixes W into the `used` new columns and the mean's shift. The first `kept` become U, and the others go to D. */
function mixSlice(belief: LowRank, slice: i32, used: i32, kept: i32, depth: i32): void {
  const side = belief.side;
  const step = rowBytes(belief);
  const skip = <usize>side * 8;
  const first = stateRow(belief, slice * side);
  const count = slice < belief.slices ? belief.classes + 1 : 3;
  const width = padded(depth);
  const tileStep = <usize>width * 8;
  const mixing = belief.overlap;
  for (let own = 0; own < count; own += 4) {
    const rows = first + <usize>own * step + skip;
    clear(belief.tile, 4 * width);
    addProduct(belief.tile, tileStep, 1, rows, step, 8, mixing, tileStep, width, depth);
    for (let row = 0; row < 4; row++) {
      const mixed = belief.tile + <usize>row * tileStep;
      if (innovationColumn >= 0) {
        setDouble(belief.byRow, slice * side + own + row, doubleAt(mixed, used));
        setDouble(mixed, used, 0);
      }
      // Transposed, the dropped columns are the rows of a product.
      for (let column = kept, at = belief.dropped + <usize>(own + row) * 8; column < used; column++) {
        store<f64>(at, doubleAt(mixed, column));
        setDouble(mixed, column, 0);
        at += skip;
      }
      setScaled(rows + <usize>row * step, mixed, 1, width);
    }
  }
  if (slice == belief.slices || kept == used) return;
  for (let own = 0; own < side; own += 4) {
    const left = belief.dropped + <usize>own * 8;
    addProduct(first + <usize>own * step, step, 1, left, 8, skip, belief.dropped, skip, side, used - kept);
  }
}

/** Takes `count` rows, and returns the new rank. With an innovation, `vector` is then the shift of the mean.
 * If `sequential`, each row's `innovation` and `noise` become its innovation given the rows before it, and the variance of that. */
export function lowRankObserve(
  belief: LowRank,
  oldRank: i32,
  count: i32,
  correlatedRows: i32,
  hasInnovation: bool,
  sequential: bool,
  tolerance: f64,
): i32 {
  rank = oldRank;
  correlated = correlatedRows;
  const used = rank + (correlated > 0 ? SHARED_COLUMNS : 0);
  innovationColumn = hasInnovation ? used : -1;
  const depth = used + <i32>hasInnovation;
  clear(belief.information, padded(depth) * belief.room);
  clear(belief.overlap, padded(depth) * belief.room);
  sortRows(belief, count);
  isSequential = sequential;
  if (sequential) startSequence(belief, used);
  for (let slice = 0; slice < belief.slices; slice++) {
    observeSlice(belief, slice, padded(depth));
    measureSlice(belief, slice, used);
  }
  if (depth == 0) return 0;
  const kept = chooseColumns(belief, used, hasInnovation, depth - rank, tolerance);
  for (let slice = 0; slice <= belief.slices; slice++) mixSlice(belief, slice, used, kept, depth);
  if (hasInnovation) gather(belief);
  return kept;
}
