import { Cloud } from './cloud';
import { all, mul, plus, stored, sub, total } from './lanes';
import { intAt, setDouble, splatAt, vectorAt } from './memory';
import { weighBySet } from './slice-weights';
import { BLOCK_GROUPS } from './swarm';

/*
 * The sums that ../../jitter/plan.ts needs before its move, for one block and one set of weights at a time. The panel
 * gets a row for each of the set's parameters: the distances from the centre, times the roots of the weights. The sums
 * are then the products of its rows, which stay in the nearest cache.
 */

/** A little more than a block, so that the rows do not compete for the same places in the cache. */
const ROW: usize = 16 * (BLOCK_GROUPS + 4);
/** A particle without weight may have run away. Held below this, it adds exactly nothing. */
const LARGEST = memory.data<f32>([1e15]);

/** Replaces a group's levels by their roots. */
function takeRoots(at: usize, size: i32): void {
  const largest = stored(LARGEST);
  const end = at + <usize>size * 16;
  for (; at < end - 48; at += 16) v128.store(at, f32x4.pmin(largest, f32x4.sqrt(v128.load(at))));
  for (; at < end; at += 16) v128.store(at, f32x4.pmin(largest, v128.load(at)));
}

/** The pattern's row at a place of a set: the three elasticities, the slice's cells, and its volume. */
function rowAt(cloud: Cloud, set: i32, place: i32): i32 {
  if (place < 3) return cloud.size + 3 * (set - 1) + place;
  return place < cloud.classes + 3
    ? (set - 1) * cloud.classes + place - 3
    : cloud.slices * cloud.classes + set - 1;
}

/** Fills three rows of the panel from `place` on, and writes their weighted sums. A row past the last repeats it. */
function packRows(cloud: Cloud, block: i32, set: i32, place: i32, places: i32, groups: i32): void {
  const rowA = rowAt(cloud, set, place);
  const rowB = rowAt(cloud, set, min(place + 1, places - 1));
  const rowC = rowAt(cloud, set, min(place + 2, places - 1));
  const a = intAt(cloud.rowParameters, rowA);
  const b = intAt(cloud.rowParameters, rowB);
  const c = intAt(cloud.rowParameters, rowC);
  const centreA = splatAt(cloud.vector, a);
  const centreB = splatAt(cloud.vector, b);
  const centreC = splatAt(cloud.vector, c);
  const stride = <usize>cloud.size * 16;
  let sumA = all(0);
  let sumB = sumA;
  let sumC = sumA;
  let group = cloud.groupAt(block * BLOCK_GROUPS);
  let roots = cloud.panel;
  let out = roots + <usize>(place + 1) * ROW;
  for (const end = roots + <usize>groups * 16; roots < end; roots += 16, out += 16, group += stride) {
    const root = v128.load(roots);
    const valueA = mul(root, sub(vectorAt(group, a), centreA));
    const valueB = mul(root, sub(vectorAt(group, b), centreB));
    const valueC = mul(root, sub(vectorAt(group, c), centreC));
    v128.store(out, valueA);
    v128.store(out, valueB, ROW);
    v128.store(out, valueC, 2 * ROW);
    sumA = plus(sumA, root, valueA);
    sumB = plus(sumB, root, valueB);
    sumC = plus(sumC, root, valueC);
  }
  const sums = cloud.productsOf(block) + <usize>intAt(cloud.starts, cloud.rows) * 8;
  setDouble(sums, rowA, total(sumA));
  setDouble(sums, rowB, total(sumB));
  setDouble(sums, rowC, total(sumC));
}

/** The products of two rows at `left` with four at `right`, as vectors in `out`. More would not fit the registers. */
function multiplyRows(left: usize, right: usize, groups: i32, out: usize): void {
  let s00 = all(0);
  let s01 = s00;
  let s02 = s00;
  let s03 = s00;
  let s10 = s00;
  let s11 = s00;
  let s12 = s00;
  let s13 = s00;
  for (const end = left + <usize>groups * 16; left < end; left += 16, right += 16) {
    const first = v128.load(left);
    const second = v128.load(left, ROW);
    const r0 = v128.load(right);
    const r1 = v128.load(right, ROW);
    const r2 = v128.load(right, 2 * ROW);
    const r3 = v128.load(right, 3 * ROW);
    s00 = plus(s00, first, r0);
    s01 = plus(s01, first, r1);
    s02 = plus(s02, first, r2);
    s03 = plus(s03, first, r3);
    s10 = plus(s10, second, r0);
    s11 = plus(s11, second, r1);
    s12 = plus(s12, second, r2);
    s13 = plus(s13, second, r3);
  }
  v128.store(out, s00);
  v128.store(out, s01, 16);
  v128.store(out, s02, 32);
  v128.store(out, s03, 48);
  v128.store(out, s10, 64);
  v128.store(out, s11, 80);
  v128.store(out, s12, 96);
  v128.store(out, s13, 112);
}

/** Writes the products of two rows from `first` on with every row up to themselves. */
function sumRows(cloud: Cloud, products: usize, set: i32, first: i32, places: i32, groups: i32): void {
  const rows = cloud.panel + ROW;
  const eight = cloud.tip;
  for (let column = 0; column <= first; column += 4) {
    multiplyRows(rows + <usize>first * ROW, rows + <usize>column * ROW, groups, eight);
    for (let place = first; place < min(first + 2, places); place++) {
      const start = intAt(cloud.starts, rowAt(cloud, set, place));
      for (let other = column; other <= min(column + 3, place); other++)
        setDouble(products, start + other, total(vectorAt(eight, 4 * (place - first) + other - column)));
    }
  }
}

/** Fills in a block's sums around the centres in `vector`. Leaves every level as its root. */
export function measureRoots(cloud: Cloud, block: i32): void {
  const first = block * BLOCK_GROUPS;
  const groups = cloud.endOf(block) - first;
  const sets = cloud.slices + 2;
  const products = cloud.productsOf(block);
  const totals = cloud.productCount - 2 * sets;
  for (let group = first; group < cloud.paddedEndOf(block); group++)
    takeRoots(cloud.groupAt(group), cloud.size);
  for (let set = 0; set < sets; set++) {
    setDouble(products, totals + sets + set, <f64>weighBySet(cloud, set, first, groups, cloud.panel));
    let weight = all(0);
    for (let group = 0; group < groups; group++)
      weight = plus(weight, vectorAt(cloud.panel, group), vectorAt(cloud.panel, group));
    setDouble(products, totals + set, total(weight));
    const places = set == 0 || set == sets - 1 ? 3 : cloud.classes + 4;
    for (let place = 0; place < places; place += 3) packRows(cloud, block, set, place, places, groups);
    for (let place = 0; place < places; place += 2) sumRows(cloud, products, set, place, places, groups);
  }
}
