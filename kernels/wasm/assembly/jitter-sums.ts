import { Cloud } from './cloud';
import { add, mul, plus, stored, sub, total } from './lanes';
import { doubleAt, intAt, setDouble, setVector, vectorAt } from './memory';
import { setsAt, weighBySlice } from './slice-weights';

/*
 * The sums that ../../jitter/plan.ts needs before its move. They are taken on a tile with a row of eight vectors for
 * each parameter, so that an entry of the pattern costs one load for each product.
 */

export const TILE = 8;
export const ROW_BYTES: usize = 16 * TILE;
/** Groups summed in single precision before the sums move to double. */
export const GROUPS_PER_SUM = 256;
/** A particle without weight may have run away. Held below this, it adds exactly nothing. */
const LARGEST = memory.data<f32>([1e15]);

export function rowOf(tile: usize, indices: usize, at: i32): usize {
  return tile + <usize>intAt(indices, at) * ROW_BYTES;
}

/** Replaces a group's levels by their roots. The tile gets the distances from the centres, and then the weights. */
function packGroup(cloud: Cloud, group: i32, out: usize): void {
  const largest = stored(LARGEST);
  const end = cloud.groupAt(group + 1);
  let centre = cloud.vector;
  let at = cloud.groupAt(group);
  for (; at < end - 48; at += 16, centre += 4, out += ROW_BYTES) {
    const root = f32x4.pmin(largest, f32x4.sqrt(v128.load(at)));
    v128.store(at, root);
    v128.store(out, sub(root, stored(centre)));
  }
  for (; at < end; at += 16, centre += 4, out += ROW_BYTES)
    v128.store(out, sub(f32x4.pmin(largest, v128.load(at)), stored(centre)));
  at = setsAt(cloud, group);
  for (const last = setsAt(cloud, group + 1); at < last; at += 16, out += ROW_BYTES)
    v128.store(out, v128.load(at));
}

function addToSum(sums: usize, at: i32, a: v128, b: v128, c: v128, d: v128): void {
  setVector(sums, at, add(vectorAt(sums, at), add(add(a, b), add(c, d))));
}

/** Adds the tile's share to the partial sums. */
function addTile(cloud: Cloud, rows: i32): void {
  const tile = cloud.tile;
  const weights = tile + <usize>cloud.size * ROW_BYTES;
  const columns = cloud.columns;
  const sums = cloud.partialProducts;
  const entries = intAt(cloud.starts, rows);
  for (let row = 0, entry = 0; row < rows; row++) {
    const own = rowOf(tile, cloud.rowParameters, row);
    const set = rowOf(weights, cloud.rowSets, row);
    const d0 = mul(v128.load(own), v128.load(set));
    const d1 = mul(v128.load(own, 16), v128.load(set, 16));
    const d2 = mul(v128.load(own, 32), v128.load(set, 32));
    const d3 = mul(v128.load(own, 48), v128.load(set, 48));
    const d4 = mul(v128.load(own, 64), v128.load(set, 64));
    const d5 = mul(v128.load(own, 80), v128.load(set, 80));
    const d6 = mul(v128.load(own, 96), v128.load(set, 96));
    const d7 = mul(v128.load(own, 112), v128.load(set, 112));
    addToSum(sums, entries + row, add(d0, d1), add(d2, d3), add(d4, d5), add(d6, d7));
    for (const end = intAt(cloud.starts, row + 1); entry < end; entry++) {
      const other = rowOf(tile, columns, entry);
      const a = plus(mul(d0, v128.load(other)), d1, v128.load(other, 16));
      const b = plus(mul(d2, v128.load(other, 32)), d3, v128.load(other, 48));
      const c = plus(mul(d4, v128.load(other, 64)), d5, v128.load(other, 80));
      const d = plus(mul(d6, v128.load(other, 96)), d7, v128.load(other, 112));
      inline.always(addToSum(sums, entry, a, b, c, d));
    }
  }
}

/** Moves the partial sums over to `products`, and leaves them at 0. */
export function flushSums(cloud: Cloud, count: i32): void {
  for (let at = 0; at < count; at++)
    setDouble(cloud.products, at, doubleAt(cloud.products, at) + total(vectorAt(cloud.partialProducts, at)));
  memory.fill(cloud.partialProducts, 0, <usize>count * 16);
}

/** Fills `products` with the pattern's sums around the centres in `vector`. Leaves every level as its root. */
export function measureRoots(cloud: Cloud, rows: i32): void {
  const count = intAt(cloud.starts, rows) + rows;
  const products = cloud.products;
  memory.fill(products, 0, <usize>(count + cloud.slices + 2) * 8);
  weighBySlice(cloud, products + <usize>count * 8);
  for (let start = 0; start < cloud.groups; start += GROUPS_PER_SUM) {
    for (let first = start; first < min(cloud.groups, start + GROUPS_PER_SUM); first += TILE) {
      for (let group = 0; group < TILE; group++)
        packGroup(cloud, first + group, cloud.tile + <usize>group * 16);
      addTile(cloud, rows);
    }
    flushSums(cloud, count);
  }
}
