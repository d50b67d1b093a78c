import { BOOKINGS, CELL_BYTES, Cloud, LOWEST, MARKUP, cellIndex, sliceElasticity, stepped } from './cloud';
import { add, all, exp, log, mul, plus, sub } from './lanes';
import { intAt, setVector, splatAt, vectorAt } from './memory';

/** Writes the price-sensitive demand of every mixed cell. Two vectors to a cell: a factor and an exponent, then the demand. */
function findSensitive(cloud: Cloud, group: usize, out: usize): void {
  const anchors = cloud.size - 3;
  const volumes = group + <usize>(anchors - cloud.slices) * 16;
  const first = vectorAt(group, anchors);
  const second = vectorAt(group, anchors + 1);
  const third = vectorAt(group, anchors + 2);
  const anchorWeights = cloud.anchorWeights;
  const cells = cloud.mixedCells;
  const starts = cloud.mixedStarts;
  let cell = cells;
  let at = out;
  for (let slice = 0, slices = cloud.slices; slice < slices; slice++) {
    const falling = f32x4.neg(sliceElasticity(anchorWeights, slice, first, second, third));
    const volume = vectorAt(volumes, slice);
    const end = cells + <usize>intAt(starts, slice + 1) * CELL_BYTES;
    for (; cell < end; cell += CELL_BYTES, at += 32) {
      v128.store(at, mul(splatAt(cell, LOWEST), volume));
      v128.store(at, mul(falling, splatAt(cell, MARKUP)), 16);
    }
  }
  for (; out < at; out += 32) v128.store(out, mul(v128.load(out), exp(v128.load(out, 16))));
}

/** For Newton's method: each mixed cell's share of its slice's volume after the step in hand, as its first factor. */
export function findShares(cloud: Cloud, group: usize): void {
  const anchors = cloud.size - 3;
  const first = stepped(cloud, group, anchors);
  const second = stepped(cloud, group, anchors + 1);
  const third = stepped(cloud, group, anchors + 2);
  const anchorWeights = cloud.anchorWeights;
  const cells = cloud.mixedCells;
  const starts = cloud.mixedStarts;
  let cell = cells;
  let factors = cloud.cellFactors;
  for (let slice = 0, slices = cloud.slices; slice < slices; slice++) {
    const falling = f32x4.neg(sliceElasticity(anchorWeights, slice, first, second, third));
    const end = cells + <usize>intAt(starts, slice + 1) * CELL_BYTES;
    for (; cell < end; cell += CELL_BYTES, factors += 64)
      v128.store(factors, mul(falling, splatAt(cell, MARKUP)));
  }
  for (let at = cells, out = cloud.cellFactors; at < cell; at += CELL_BYTES, out += 64)
    v128.store(out, mul(splatAt(at, LOWEST), exp(v128.load(out))));
}

/** Adds a mixed cell's terms, but for the linear one of its independent demand. */
function addMixed(sum: v128, cell: usize, sensitive: v128, open: usize, group: usize): v128 {
  sum = sub(sum, sensitive);
  if (load<f32>(cell, 4 * BOOKINGS) <= 0) return sum;
  const index = cellIndex(cell);
  return plus(
    sum,
    splatAt(cell, BOOKINGS),
    log(plus(sensitive, splatAt(open, index), vectorAt(group, index))),
  );
}

/** The log of eq. 24 without its linear part, and up to a term that is the same for every particle. */
export function logLikelihood(cloud: Cloud, group: usize, plainCount: i32): v128 {
  let sum = all(0);
  for (let cell = cloud.plainCells, left = plainCount; left > 0; left--, cell += CELL_BYTES) {
    sum = plus(sum, splatAt(cell, BOOKINGS), log(vectorAt(group, cellIndex(cell))));
  }
  const open = cloud.open;
  const end = cloud.mixedCells + <usize>intAt(cloud.mixedStarts, cloud.slices) * CELL_BYTES;
  findSensitive(cloud, group, cloud.cellFactors);
  for (let cell = cloud.mixedCells, at = cloud.cellFactors; cell < end; cell += CELL_BYTES, at += 32)
    sum = inline.always(addMixed(sum, cell, v128.load(at), open, group));
  return sum;
}

/** The whole log of eq. 24, kept slice by slice in `sets`, which come with each slice's linear part. */
export function logLikelihoodBySlice(cloud: Cloud, group: usize, plainCount: i32, sets: usize): v128 {
  const open = cloud.open;
  const classes = cloud.classes;
  const plainEnd = cloud.plainCells + <usize>plainCount * CELL_BYTES;
  let plain = cloud.plainCells;
  let mixed = cloud.mixedCells;
  let sensitives = cloud.cellFactors;
  let whole = all(0);
  findSensitive(cloud, group, sensitives);
  for (let slice = 0, end = classes; slice < cloud.slices; slice++, end += classes) {
    let sum = vectorAt(sets, slice + 1);
    for (; plain < plainEnd && cellIndex(plain) < end; plain += CELL_BYTES)
      sum = plus(sum, splatAt(plain, BOOKINGS), log(vectorAt(group, cellIndex(plain))));
    const mixedEnd = cloud.mixedCells + <usize>intAt(cloud.mixedStarts, slice + 1) * CELL_BYTES;
    for (; mixed < mixedEnd; mixed += CELL_BYTES, sensitives += 32)
      sum = inline.always(addMixed(sum, mixed, v128.load(sensitives), open, group));
    setVector(sets, slice + 1, sum);
    whole = add(whole, sum);
  }
  setVector(sets, 0, whole);
  setVector(sets, cloud.slices + 1, all(0));
  return whole;
}
