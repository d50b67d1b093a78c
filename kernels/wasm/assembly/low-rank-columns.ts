import { addScaled, cholesky, dot } from './dense';
import { LowRank, combineTerms, padded, setTerm, stateRow } from './low-rank';
import { doubleAt, setDouble } from './memory';
import { clear } from './products';

/*
 * Chooses the new columns of U as mixes of those of W, on small matrices alone. They start as W · L⁻ᵀ, where
 * L·Lᵀ = I + information, and reflections then turn them so that the first few hold nearly everything. The first three
 * hold all of the elasticities' rows, so that every covariance with an elasticity stays exact.
 *
 * A row of `mixes` describes one new column: its mix t, then overlap · t, then its entries in the elasticities' rows,
 * and last its weight in the shift of the mean.
 */

/** Columns that hold less than this share of the tolerance are rounding error. */
const NEGLIGIBLE: f64 = 1e-9;
/** A direction that gains less than the tolerance at each departure needs a spare column to add up in. */
const LEAST_KEPT = 12;

/** Of the update in hand: the number of new columns, and the padded length of a mix. */
let used = 0;
let width = 0;

function mixOf(belief: LowRank, column: i32): usize {
  return belief.mixes + <usize>(column * (2 * width + 4)) * 8;
}

/** The product of two new columns, on the scale of D. */
function productOf(belief: LowRank, a: i32, b: i32): f64 {
  return dot(mixOf(belief, a), mixOf(belief, b) + <usize>width * 8, width);
}

function startMixes(belief: LowRank, hasInnovation: bool): void {
  const room = belief.room;
  const information = belief.information;
  const elasticities = belief.slices * belief.side;
  for (let at = 0; at < used * (room + 1); at += room + 1)
    setDouble(information, at, doubleAt(information, at) + 1);
  cholesky(information, used, room);
  for (let column = 0; column < used; column++) {
    const mix = mixOf(belief, column);
    clear(mix, 2 * width + 4);
    setDouble(mix, column, 1);
    for (let other = 0; other < used; other++)
      setDouble(mix, width + other, doubleAt(belief.overlap, max(column, other) * room + min(column, other)));
    for (let anchor = 0; anchor < 3; anchor++)
      setDouble(
        mix,
        2 * width + anchor,
        doubleAt(stateRow(belief, elasticities + anchor), belief.side + column),
      );
    if (hasInnovation) setDouble(mix, 2 * width + 3, doubleAt(information, used * room + column));

    const diagonal = doubleAt(information, column * room + column);
    const inverse = diagonal > 0 ? 1 / diagonal : 0;
    for (let earlier = 0; earlier < column; earlier++)
      setTerm(
        belief,
        earlier,
        mixOf(belief, earlier),
        -inverse * doubleAt(information, column * room + earlier),
      );
    setTerm(belief, column, mix, inverse);
    combineTerms(belief, mix, column + 1, 2 * width + 4);
  }
}

/** Reflects the columns from `first` on, so that their combination in `termWeights` becomes the first of them. */
function reflect(belief: LowRank, first: i32): bool {
  const count = used - first;
  const direction = belief.termWeights;
  const square = dot(direction, direction, count);
  if (!(square > 1e-300)) return false;
  const lead = doubleAt(direction, 0);
  const norm = copysign(sqrt(square), lead);
  setDouble(direction, 0, lead + norm);
  for (let term = 0; term < count; term++)
    setTerm(belief, term, mixOf(belief, first + term), doubleAt(direction, term));
  combineTerms(belief, belief.line, count, 2 * width + 4);
  const scale = -1 / (square + lead * norm);
  for (let term = 0; term < count; term++)
    addScaled(mixOf(belief, first + term), belief.line, scale * doubleAt(direction, term), 2 * width + 4);
  return true;
}

/** Gives the column `first` most of what is left, by a step of the power method, unless that is within `tolerance`. */
function gatherLargest(belief: LowRank, first: i32, tolerance: f64): bool {
  let left: f64 = 0;
  let most: f64 = 0;
  let largest = first;
  for (let column = first; column < used; column++) {
    const square = productOf(belief, column, column);
    left += square;
    if (square <= most) continue;
    most = square;
    largest = column;
  }
  if (!(left > tolerance)) return false;
  for (let column = first; column < used; column++)
    setDouble(belief.termWeights, column - first, productOf(belief, column, largest) / most);
  return reflect(belief, first);
}

/** Writes the mixes as the columns of a matrix over `overlap`, followed by the mix that shifts the mean. */
function writeMixing(belief: LowRank, hasInnovation: bool): void {
  const mixing = belief.overlap;
  clear(mixing, width * width);
  for (let column = 0; column < used; column++) {
    const mix = mixOf(belief, column);
    for (let old = 0; old < used; old++) setDouble(mixing, old * width + column, doubleAt(mix, old));
    setTerm(belief, column, mix, doubleAt(mix, 2 * width + 3));
  }
  if (!hasInnovation) return;
  combineTerms(belief, belief.line, used, width);
  for (let old = 0; old < used; old++) setDouble(mixing, old * width + used, doubleAt(belief.line, old));
  // The column of y holds minus the slices' own gain times y.
  setDouble(mixing, used * width + used, -1);
}

/** Returns how many of the `count` new columns to keep. An update works on `extra` columns beside those of U. */
export function chooseColumns(
  belief: LowRank,
  count: i32,
  hasInnovation: bool,
  extra: i32,
  tolerance: f64,
): i32 {
  used = count;
  width = padded(count + <i32>hasInnovation);
  startMixes(belief, hasInnovation);
  let kept = 0;
  for (let anchor = 0; anchor < 3 && kept < used; anchor++) {
    for (let column = kept; column < used; column++)
      setDouble(belief.termWeights, column - kept, doubleAt(mixOf(belief, column), 2 * width + anchor));
    if (reflect(belief, kept)) kept++;
  }
  const most = min(used, belief.slices * (belief.classes + 1) + 3);
  while (kept < most && gatherLargest(belief, kept, tolerance)) kept++;
  // The next update works on a multiple of four columns, three of them from the drift, so filling up costs nothing.
  const free = min(most, padded(max(kept, LEAST_KEPT) + 3 + extra) - 3 - extra);
  while (kept < free && gatherLargest(belief, kept, NEGLIGIBLE * tolerance)) kept++;
  writeMixing(belief, hasInnovation);
  return kept;
}
