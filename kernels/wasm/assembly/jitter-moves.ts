import { Cloud } from './cloud';
import { GROUPS_PER_SUM, ROW_BYTES, TILE, flushSums, rowOf } from './jitter-sums';
import { FLOOR, ONE, add, all, atLeast, mul, plus, stored, sub } from './lanes';
import { intAt, splatAt, vectorAt } from './memory';
import { fillNormals } from './normals';
import { JITTER, threefry } from './random';

// The move and the correction of ../../jitter/plan.ts.

/** Fills the second half of the tile with `jitterRoot` times the normal draws in its first. */
function colourTile(cloud: Cloud): void {
  const tile = cloud.tile;
  const columns = cloud.columns;
  const root = cloud.jitterRoot;
  let out = tile + <usize>cloud.size * ROW_BYTES;
  for (let index = 0, entry = 0; index < cloud.size; index++, out += ROW_BYTES) {
    let e0 = all(0);
    let e1 = e0;
    let e2 = e0;
    let e3 = e0;
    let e4 = e0;
    let e5 = e0;
    let e6 = e0;
    let e7 = e0;
    for (const end = intAt(cloud.starts, index + 1); entry < end; entry++) {
      const draws = rowOf(tile, columns, entry);
      const value = splatAt(root, entry);
      e0 = plus(e0, value, v128.load(draws));
      e1 = plus(e1, value, v128.load(draws, 16));
      e2 = plus(e2, value, v128.load(draws, 32));
      e3 = plus(e3, value, v128.load(draws, 48));
      e4 = plus(e4, value, v128.load(draws, 64));
      e5 = plus(e5, value, v128.load(draws, 80));
      e6 = plus(e6, value, v128.load(draws, 96));
      e7 = plus(e7, value, v128.load(draws, 112));
    }
    v128.store(out, e0);
    v128.store(out, e1, 16);
    v128.store(out, e2, 32);
    v128.store(out, e3, 48);
    v128.store(out, e4, 64);
    v128.store(out, e5, 80);
    v128.store(out, e6, 96);
    v128.store(out, e7, 112);
  }
}

/** Moves a group and the next by opposite steps, which halves the draws. */
function movePair(cloud: Cloud, group: i32, steps: usize, kept: v128): void {
  let offset = cloud.vector;
  let at = cloud.groupAt(group);
  let next = cloud.groupAt(group + 1);
  for (const end = next; at < end; at += 16, next += 16, offset += 4, steps += ROW_BYTES) {
    const shift = stored(offset);
    const step = v128.load(steps);
    v128.store(at, add(plus(shift, kept, v128.load(at)), step));
    v128.store(next, sub(plus(shift, kept, v128.load(next)), step));
  }
}

/** 1 in the lanes that hold a particle, and 0 in those past the last. */
function occupied(cloud: Cloud, group: i32): v128 {
  return v128.and(stored(ONE), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(cloud.count - 4 * group)));
}

/** Adds a group and the next to the partial sums: each parameter alone, and with each elasticity. */
function sumPair(cloud: Cloud, group: i32): void {
  let at = cloud.groupAt(group);
  let next = cloud.groupAt(group + 1);
  const anchors = cloud.size - 3;
  const a0 = occupied(cloud, group);
  const a1 = mul(a0, vectorAt(at, anchors));
  const a2 = mul(a0, vectorAt(at, anchors + 1));
  const a3 = mul(a0, vectorAt(at, anchors + 2));
  const b0 = occupied(cloud, group + 1);
  const b1 = mul(b0, vectorAt(next, anchors));
  const b2 = mul(b0, vectorAt(next, anchors + 1));
  const b3 = mul(b0, vectorAt(next, anchors + 2));
  let sums = cloud.partialProducts;
  for (const end = next; at < end; at += 16, next += 16, sums += 64) {
    const a = v128.load(at);
    const b = v128.load(next);
    v128.store(sums, plus(plus(v128.load(sums), a, a0), b, b0));
    v128.store(sums, plus(plus(v128.load(sums, 16), a, a1), b, b1), 16);
    v128.store(sums, plus(plus(v128.load(sums, 32), a, a2), b, b2), 32);
    v128.store(sums, plus(plus(v128.load(sums, 48), a, a3), b, b3), 48);
  }
}

/** Makes the planned move, whose offsets are in `vector`, and fills `products` with the sums after it. */
export function moveRoots(cloud: Cloud, kept: f32, step: i32): void {
  const steps = cloud.tile + <usize>cloud.size * ROW_BYTES;
  memory.fill(cloud.products, 0, <usize>cloud.size * 32);
  for (let first = 0; first < cloud.groups; first += 2 * TILE) {
    threefry(cloud.key0, cloud.key1, first, step, JITTER);
    fillNormals(cloud.tile, TILE * cloud.size);
    colourTile(cloud);
    for (let pair = 0; pair < TILE && first + 2 * pair < cloud.groups; pair++) {
      movePair(cloud, first + 2 * pair, steps + <usize>pair * 16, all(kept));
      sumPair(cloud, first + 2 * pair);
    }
    const done = first + 2 * TILE;
    if (done % GROUPS_PER_SUM == 0 || done >= cloud.groups) flushSums(cloud, 4 * cloud.size);
  }
}

/** Makes the correction in `jitterRoot`, four floats to a parameter, and squares the levels again. */
export function correctRoots(cloud: Cloud): void {
  const anchors = cloud.size - 3;
  const floor = stored(FLOOR);
  for (let group = 0; group < cloud.groups; group += 2) {
    let at = cloud.groupAt(group);
    let next = cloud.groupAt(group + 1);
    const a1 = vectorAt(at, anchors);
    const a2 = vectorAt(at, anchors + 1);
    const a3 = vectorAt(at, anchors + 2);
    const b1 = vectorAt(next, anchors);
    const b2 = vectorAt(next, anchors + 1);
    const b3 = vectorAt(next, anchors + 2);
    let row = cloud.jitterRoot;
    for (const end = next; at < end; at += 16, next += 16, row += 16) {
      const offset = stored(row);
      const by1 = v128.load32_splat(row, 4);
      const by2 = v128.load32_splat(row, 8);
      const by3 = v128.load32_splat(row, 12);
      let a = add(plus(plus(v128.load(at), by1, a1), by2, a2), plus(offset, by3, a3));
      let b = add(plus(plus(v128.load(next), by1, b1), by2, b2), plus(offset, by3, b3));
      if (at < end - 48) {
        a = mul(a, a);
        b = mul(b, b);
      }
      v128.store(at, atLeast(floor, a));
      v128.store(next, atLeast(floor, b));
    }
  }
}
