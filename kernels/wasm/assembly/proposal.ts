import { BOOKINGS, CELL_BYTES, Cloud, cellIndex, sliceElasticity } from './cloud';
import { FLOOR, ONE, add, all, atLeast, div, log, minus, mul, plus, stored, sub } from './lanes';
import { intAt, setVector, splatAt, vectorAt } from './memory';
import { addTo, findMode } from './newton';

// The Gaussian proposal at each particle's mode.

/** Below this, the product in `cloud.width` moves to its logarithm, before it underflows. */
const LEAST_WIDTH = memory.data<f32>([1e-12]);

/** Scales a parameter's normal draw to the proposal's width, and counts that width. */
function narrowed(cloud: Cloud, noise: usize, index: i32, inversePivot: v128): v128 {
  const width = f32x4.sqrt(inversePivot);
  let product = mul(vectorAt(cloud.width, 0), width);
  if (v128.any_true(f32x4.lt(product, stored(LEAST_WIDTH)))) {
    setVector(cloud.width, 1, add(vectorAt(cloud.width, 1), log(product)));
    product = stored(ONE);
  }
  setVector(cloud.width, 0, product);
  return mul(width, vectorAt(noise, index));
}

/** Adds a draw with the inverse Hessian as its covariance, by the same way back as the Newton step. */
function scatter(cloud: Cloud, noise: usize): void {
  const step = cloud.step;
  const anchors = cloud.size - 3;
  const volumes = anchors - cloud.slices;
  let third = narrowed(cloud, noise, anchors + 2, vectorAt(cloud.tip, 8));
  let second = minus(
    narrowed(cloud, noise, anchors + 1, vectorAt(cloud.tip, 5)),
    vectorAt(cloud.tip, 7),
    third,
  );
  let first = minus(
    minus(narrowed(cloud, noise, anchors, vectorAt(cloud.tip, 3)), vectorAt(cloud.tip, 4), second),
    vectorAt(cloud.tip, 6),
    third,
  );
  addTo(step, anchors, first, stored(ONE));
  addTo(step, anchors + 1, second, stored(ONE));
  addTo(step, anchors + 2, third, stored(ONE));
  first = mul(first, splatAt(cloud.sd, anchors));
  second = mul(second, splatAt(cloud.sd, anchors + 1));
  third = mul(third, splatAt(cloud.sd, anchors + 2));

  let cell = cloud.mixedCells;
  let factors = cloud.cellFactors;
  for (let slice = 0; slice < cloud.slices; slice++) {
    const elasticity = sliceElasticity(cloud.anchorWeights, slice, first, second, third);
    const inversePivot = vectorAt(cloud.sliceFactors, 3 * slice + 1);
    const free = inline.always(narrowed(cloud, noise, volumes + slice, inversePivot));
    const volume = minus(free, vectorAt(cloud.sliceFactors, 3 * slice + 2), elasticity);
    addTo(step, volumes + slice, volume, stored(ONE));
    const end = cloud.mixedCells + <usize>intAt(cloud.mixedStarts, slice + 1) * CELL_BYTES;
    for (; cell < end; cell += CELL_BYTES, factors += 64) {
      if (load<f32>(cell, 4 * BOOKINGS) <= 0) continue;
      const index = cellIndex(cell);
      const draw = inline.always(narrowed(cloud, noise, index, vectorAt(factors, 1)));
      const own = minus(draw, vectorAt(factors, 2), volume);
      addTo(step, index, minus(own, vectorAt(factors, 3), elasticity), stored(ONE));
    }
  }
}

/**
 * Without bookings the log-likelihood is linear in a cell's own demand: the mode shifts, the width stays. Returns the
 * sum of draw² − step² over those cells. A cell with bookings has no pull, and adds nothing.
 */
function shiftQuietCells(cloud: Cloud, group: usize, noise: usize): v128 {
  let step = cloud.step;
  let inverseSd = cloud.inverseSd;
  let pulls = cloud.pulls;
  let sum = all(0);
  // Four to a turn. Any cells too many are volumes and elasticities, which have no pull either.
  const end = step + <usize>(cloud.slices * cloud.classes) * 16;
  for (; step < end; step += 64, noise += 64, group += 64, inverseSd += 16, pulls += 16) {
    const a = inline.always(shiftCell(group, inverseSd, pulls, noise, step));
    const b = inline.always(shiftCell(group + 16, inverseSd + 4, pulls + 4, noise + 16, step + 16));
    const c = inline.always(shiftCell(group + 32, inverseSd + 8, pulls + 8, noise + 32, step + 32));
    const d = inline.always(shiftCell(group + 48, inverseSd + 12, pulls + 12, noise + 48, step + 48));
    sum = add(sum, add(add(a, b), add(c, d)));
  }
  return sum;
}

function shiftCell(value: usize, inverseSd: usize, pull: usize, noise: usize, step: usize): v128 {
  const shift = f32x4.pmin(mul(v128.load(value), stored(inverseSd)), stored(pull));
  const draw = v128.load(noise);
  const taken = sub(draw, shift);
  v128.store(step, taken);
  return mul(shift, add(draw, taken));
}

/** draw² − step² */
function squaresApart(cloud: Cloud, noise: usize, index: i32): v128 {
  const draw = vectorAt(noise, index);
  const step = vectorAt(cloud.step, index);
  return mul(sub(draw, step), add(draw, step));
}

/** Fills `cloud.step` with a draw from the proposal. Returns the log of prior density over proposal density. */
export function propose(cloud: Cloud, group: usize, noise: usize, plainCount: i32): v128 {
  const sd = cloud.sd;
  const step = cloud.step;
  const open = cloud.open;
  const inverseSd = cloud.inverseSd;
  setVector(cloud.width, 0, stored(ONE));
  setVector(cloud.width, 1, all(0));

  let squares = shiftQuietCells(cloud, group, noise);
  // With bookings, and nothing price-sensitive, the mode is the root of a quadratic.
  for (let cell = cloud.plainCells, left = plainCount; left > 0; left--, cell += CELL_BYTES) {
    const index = cellIndex(cell);
    const bookings = splatAt(cell, BOOKINGS);
    const variance = mul(splatAt(sd, index), splatAt(sd, index));
    const half = mul(all(0.5), minus(vectorAt(group, index), variance, splatAt(open, index)));
    const mode = atLeast(stored(FLOOR), add(half, f32x4.sqrt(plus(mul(half, half), bookings, variance))));
    const square = mul(mode, mode);
    const draw = narrowed(cloud, noise, index, div(square, plus(square, bookings, variance)));
    setVector(step, index, plus(draw, sub(mode, vectorAt(group, index)), splatAt(inverseSd, index)));
    squares = add(squares, squaresApart(cloud, noise, index));
  }

  cloud.isWarm = findMode(cloud, group, cloud.isWarm);
  scatter(cloud, noise);
  for (let at = intAt(cloud.coupled, 0); at > 0; at--)
    squares = add(squares, squaresApart(cloud, noise, intAt(cloud.coupled, at)));

  const logWidth = add(vectorAt(cloud.width, 1), log(vectorAt(cloud.width, 0)));
  return keepSound(cloud, noise, plus(logWidth, all(0.5), squares));
}

/** A particle so wild that Newton's method overflows takes the prior's step instead. */
function keepSound(cloud: Cloud, noise: usize, logRatio: v128): v128 {
  const sound = f32x4.lt(f32x4.abs(logRatio), all(1e12));
  if (i32x4.all_true(sound)) return logRatio;
  for (let index = 0; index < cloud.size; index++) {
    setVector(cloud.step, index, v128.bitselect(vectorAt(cloud.step, index), vectorAt(noise, index), sound));
  }
  return v128.and(logRatio, sound);
}
