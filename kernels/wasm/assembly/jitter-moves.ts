import { Cloud } from './cloud';
import { FLOOR, ONE, add, all, atLeast, mul, plus, stored, sub } from './lanes';
import { intAt, setVector, splatAt, vectorAt } from './memory';
import { fillNormals } from './normals';
import { JITTER } from './random';
import { copyWithinBlock } from './resampling';
import { setsAt } from './slice-weights';
import { BLOCK_GROUPS, TILE_GROUPS } from './swarm';
import { addFourGroups, flushMoments, flushSums } from './weights';

/*
 * The move and the correction of ../../jitter/plan.ts. The move goes through a tile of eight pairs of groups, a slice at
 * a time. The two of a pair take opposite steps, which halves the draws. The panel holds, in this order: the steps of
 * the parameter in hand, four factors of its sums for each group, and a row of draws for each column of the slice.
 */

const ROW: usize = 8 * TILE_GROUPS;
const FACTORS: usize = ROW;
const DRAWS: usize = FACTORS + 64 * TILE_GROUPS;

/** Writes a parameter's steps: its row of `jitterRoot` times the draws. */
function colourRow(cloud: Cloud, index: i32): void {
  const out = cloud.panel;
  const end = cloud.jitterRoot + <usize>intAt(cloud.starts, index + 1) * 4;
  let entry = cloud.jitterRoot + <usize>intAt(cloud.starts, index) * 4;
  let e0 = all(0);
  let e1 = e0;
  let e2 = e0;
  let e3 = e0;
  let e4 = e0;
  let e5 = e0;
  let e6 = e0;
  let e7 = e0;
  for (let draws = out + DRAWS; entry < end; entry += 4, draws += ROW) {
    const value = stored(entry);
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

/** Moves one parameter of a tile by its steps. With `summed`, adds it to the sums: alone, and with each elasticity. */
function moveRow(cloud: Cloud, tile: usize, index: i32, keep: f32, summed: bool): void {
  colourRow(cloud, index);
  const stride = <usize>cloud.size * 16;
  const shift = splatAt(cloud.vector, index);
  const kept = all(keep);
  const sums = cloud.partialProducts + <usize>index * 64;
  let s0 = v128.load(sums);
  let s1 = v128.load(sums, 16);
  let s2 = v128.load(sums, 32);
  let s3 = v128.load(sums, 48);
  let at = tile + <usize>index * 16;
  let steps = cloud.panel;
  let factors = steps + FACTORS;
  for (const end = steps + ROW; steps < end; steps += 16, factors += 128, at += 2 * stride) {
    const step = v128.load(steps);
    const a = add(plus(shift, kept, v128.load(at)), step);
    const b = sub(plus(shift, kept, v128.load(at + stride)), step);
    v128.store(at, a);
    v128.store(at + stride, b);
    s0 = add(s0, plus(mul(a, v128.load(factors)), b, v128.load(factors, 64)));
    s1 = add(s1, plus(mul(a, v128.load(factors, 16)), b, v128.load(factors, 80)));
    s2 = add(s2, plus(mul(a, v128.load(factors, 32)), b, v128.load(factors, 96)));
    s3 = add(s3, plus(mul(a, v128.load(factors, 48)), b, v128.load(factors, 112)));
  }
  if (!summed) return;
  v128.store(sums, s0);
  v128.store(sums, s1, 16);
  v128.store(sums, s2, 32);
  v128.store(sums, s3, 48);
}

/** Reads a slice of each group, so that the waits for memory overlap. WebAssembly has no instruction to prefetch. */
function fetchCells(cloud: Cloud, tile: usize, slice: i32): void {
  const stride = <usize>cloud.size * 16;
  const bytes = <usize>cloud.classes * 16;
  let sum = 0;
  for (let line = slice * bytes + 48; line < (slice + 1) * bytes + 48; line += 64)
    for (let at = tile + line, left = TILE_GROUPS; left > 0; left--, at += stride) sum += load<i32>(at);
  store<i32>(cloud.words, sum);
}

/** Moves a tile's elasticities, which are then the factors of all sums. Lanes past the last particle get factors of 0. */
function moveShared(cloud: Cloud, first: i32, kept: f32): void {
  const anchors = cloud.size - 3;
  for (let index = anchors; index < cloud.size; index++)
    moveRow(cloud, cloud.groupAt(first), index, kept, false);
  const sums = cloud.partialProducts + <usize>anchors * 64;
  for (
    let group = first, factors = cloud.panel + FACTORS;
    group < first + TILE_GROUPS;
    group++, factors += 64
  ) {
    const occupied = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(cloud.count - 4 * group));
    setVector(factors, 0, v128.and(occupied, stored(ONE)));
    for (let anchor = 0; anchor < 3; anchor++)
      setVector(factors, anchor + 1, v128.and(occupied, vectorAt(cloud.groupAt(group), anchors + anchor)));
    for (let at = 0; at < 12; at++)
      setVector(
        sums,
        at,
        plus(vectorAt(sums, at), vectorAt(factors, 1 + (at >> 2)), vectorAt(factors, at & 3)),
      );
  }
}

/**
 * Makes a block's own copies and then the planned move, whose offsets are in `vector`. Fills in its sums after it.
 *
 * The slices share one pool of draws, each from a start of its own. Within a slice no two pairs have the same draw, and
 * since the starts are an odd number apart that is no less than a slice's columns, no particle meets a draw twice.
 */
export function moveRoots(cloud: Cloud, block: i32, kept: f32, step: i32): void {
  const classes = cloud.classes;
  const slices = cloud.slices;
  const draws = cloud.panel + DRAWS;
  const start = block * BLOCK_GROUPS;
  const ofTile = 8 * (classes + 1);
  const apart = (classes + 1) | 1;
  const tiles = (cloud.paddedEndOf(block) - start) / TILE_GROUPS;
  copyWithinBlock(cloud, block);
  fillNormals(cloud, start + 1, step, JITTER, cloud.noise, tiles * ofTile + slices * apart);
  for (
    let first = start, pool = cloud.noise;
    first < cloud.endOf(block);
    first += TILE_GROUPS, pool += 16 * ofTile
  ) {
    const tile = cloud.groupAt(first);
    fillNormals(cloud, first, step, JITTER, draws, 8 * 3);
    moveShared(cloud, first, kept);
    for (let slice = 0; slice < slices; slice++) {
      fetchCells(cloud, tile, slice);
      memory.copy(draws + 3 * ROW, pool + 16 * slice * apart, 16 * ofTile);
      for (let cell = slice * classes; cell < (slice + 1) * classes; cell++)
        moveRow(cloud, tile, cell, kept, true);
      moveRow(cloud, tile, slices * classes + slice, kept, true);
    }
  }
  flushSums(cloud.partialProducts, cloud.productsOf(block), 4 * cloud.size);
}

/** Corrects a group and the next by `jitterRoot`, four floats to a parameter, and squares the levels again. */
function correctPair(cloud: Cloud, group: i32): void {
  const anchors = cloud.size - 3;
  const floor = stored(FLOOR);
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

/** Makes the correction in a block, takes its moments on the way, and forgets the last move's likelihoods. */
export function correctRoots(cloud: Cloud, block: i32): void {
  for (let group = block * BLOCK_GROUPS; group < cloud.paddedEndOf(block); group += 4) {
    correctPair(cloud, group);
    correctPair(cloud, group + 2);
    addFourGroups(cloud, group, cloud.endOf(block));
  }
  flushMoments(cloud, block);
  const sets = setsAt(cloud, block * BLOCK_GROUPS);
  memory.fill(sets, 0, setsAt(cloud, cloud.endOf(block)) - sets);
}
