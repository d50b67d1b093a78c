import { BOOKINGS, CELL_BYTES, Cloud, MARKUP, cellIndex, sliceElasticity, stepped } from './cloud';
import { FLOOR, ONE, add, all, atLeast, div, minus, mul, plus, stored, sub } from './lanes';
import { intAt, setVector, splatAt, vectorAt } from './memory';
import { findShares } from './particle-likelihood';

/*
 * Newton's method for each particle's mode (eqs. 25–27), for four particles at once. Steps are counted in standard
 * deviations of the drift: the prior's Hessian is then the identity, and a constant parameter needs no special
 * case. The Hessian is an arrow, so cells are eliminated into their slice's volume, and the volumes into the
 * three elasticities.
 */

const MAX_ITERATIONS = 20;
const FEW_ITERATIONS = 3;
/** Newton's method squares the error, so a step this small lands on the mode. */
const CONVERGED: f32 = 0.1;
/** Where eq. 27 is not negative definite, this pivot makes a proposal at most twice as wide as the prior. */
const LEAST_PIVOT: f32 = 0.25;

const MINUS_ONE = memory.data<f32>([-1]);
const LEAST_RATE = memory.data<f32>([1e-15]);
const LONGEST_FALL = memory.data<f32>([0.9]);

export function addTo(array: usize, index: i32, a: v128, b: v128): void {
  setVector(array, index, plus(vectorAt(array, index), a, b));
}

function eliminate(cloud: Cloud, group: usize): void {
  const tip = cloud.tip;
  const sd = cloud.sd;
  const step = cloud.step;
  const anchors = cloud.size - 3;
  const volumes = anchors - cloud.slices;
  for (let index = 0; index < 3; index++) setVector(tip, index, f32x4.neg(vectorAt(step, anchors + index)));
  for (let index = 3; index < 9; index++)
    setVector(tip, index, all(index == 3 || index == 5 || index == 8 ? 1 : 0));

  let cell = cloud.mixedCells;
  let factors = cloud.cellFactors;
  for (let slice = 0; slice < cloud.slices; slice++) {
    const volume = stepped(cloud, group, volumes + slice);
    let volumeSlope = f32x4.neg(vectorAt(step, volumes + slice));
    let volumePivot = stored(ONE);
    let slope = all(0);
    let cross = all(0);
    let curvature = all(0);
    const end = cloud.mixedCells + <usize>intAt(cloud.mixedStarts, slice + 1) * CELL_BYTES;
    for (; cell < end; cell += CELL_BYTES, factors += 64) {
      const markup = splatAt(cell, MARKUP);
      const share = vectorAt(factors, 0);
      const sensitive = mul(share, volume);
      const byVolume = mul(share, splatAt(sd, volumes + slice));
      const byElasticity = f32x4.neg(mul(markup, sensitive));
      let residual = stored(MINUS_ONE);
      let eliminated = residual;
      if (load<f32>(cell, 4 * BOOKINGS) > 0) {
        const index = cellIndex(cell);
        const open = splatAt(cloud.open, index);
        const inverseRate = div(
          stored(ONE),
          atLeast(stored(LEAST_RATE), plus(sensitive, open, stepped(cloud, group, index))),
        );
        const ratio = mul(splatAt(cell, BOOKINGS), inverseRate);
        const weight = mul(ratio, inverseRate);
        const byOwn = mul(open, splatAt(sd, index));
        const inversePivot = div(stored(ONE), plus(stored(ONE), weight, mul(byOwn, byOwn)));
        residual = sub(ratio, stored(ONE));
        const ownSlope = sub(mul(byOwn, residual), vectorAt(step, index));
        const left = mul(weight, inversePivot);
        const coupling = mul(left, byOwn);
        eliminated = minus(residual, coupling, ownSlope);
        volumePivot = plus(volumePivot, left, mul(byVolume, byVolume));
        cross = plus(cross, left, mul(byVolume, byElasticity));
        curvature = plus(curvature, left, mul(byElasticity, byElasticity));
        setVector(factors, 0, mul(ownSlope, inversePivot));
        setVector(factors, 1, inversePivot);
        setVector(factors, 2, mul(coupling, byVolume));
        setVector(factors, 3, mul(coupling, byElasticity));
      }
      volumeSlope = plus(volumeSlope, eliminated, byVolume);
      slope = plus(slope, eliminated, byElasticity);
      cross = plus(cross, mul(residual, markup), byVolume);
      curvature = plus(curvature, mul(residual, markup), byElasticity);
    }
    const inversePivot = div(stored(ONE), volumePivot);
    const coupling = mul(cross, inversePivot);
    setVector(cloud.sliceFactors, 3 * slice, mul(volumeSlope, inversePivot));
    setVector(cloud.sliceFactors, 3 * slice + 1, inversePivot);
    setVector(cloud.sliceFactors, 3 * slice + 2, coupling);
    slope = minus(slope, coupling, volumeSlope);
    curvature = minus(curvature, coupling, cross);

    const a = mul(splatAt(cloud.anchorWeights, 3 * slice), splatAt(sd, anchors));
    const b = mul(splatAt(cloud.anchorWeights, 3 * slice + 1), splatAt(sd, anchors + 1));
    const c = mul(splatAt(cloud.anchorWeights, 3 * slice + 2), splatAt(sd, anchors + 2));
    addTo(tip, 0, slope, a);
    addTo(tip, 1, slope, b);
    addTo(tip, 2, slope, c);
    addTo(tip, 3, mul(curvature, a), a);
    addTo(tip, 4, mul(curvature, b), a);
    addTo(tip, 5, mul(curvature, b), b);
    addTo(tip, 6, mul(curvature, c), a);
    addTo(tip, 7, mul(curvature, c), b);
    addTo(tip, 8, mul(curvature, c), c);
  }
}

/** Rewrites the tip as the scaled gradient, the inverse pivots (3, 5, 8) and the multipliers (4, 6, 7). */
function factorTip(tip: usize): void {
  const inverse0 = div(stored(ONE), atLeast(all(LEAST_PIVOT), vectorAt(tip, 3)));
  const l10 = mul(vectorAt(tip, 4), inverse0);
  const l20 = mul(vectorAt(tip, 6), inverse0);
  const inverse1 = div(
    stored(ONE),
    atLeast(all(LEAST_PIVOT), minus(vectorAt(tip, 5), l10, vectorAt(tip, 4))),
  );
  const h21 = minus(vectorAt(tip, 7), l20, vectorAt(tip, 4));
  const l21 = mul(h21, inverse1);
  const h22 = minus(minus(vectorAt(tip, 8), l20, vectorAt(tip, 6)), l21, h21);
  const inverse2 = div(stored(ONE), atLeast(all(LEAST_PIVOT), h22));
  const g0 = vectorAt(tip, 0);
  const g1 = minus(vectorAt(tip, 1), l10, g0);
  setVector(tip, 2, mul(inverse2, minus(minus(vectorAt(tip, 2), l20, g0), l21, g1)));
  setVector(tip, 1, mul(inverse1, g1));
  setVector(tip, 0, mul(inverse0, g0));
  setVector(tip, 3, inverse0);
  setVector(tip, 4, l10);
  setVector(tip, 5, inverse1);
  setVector(tip, 6, l20);
  setVector(tip, 7, l21);
  setVector(tip, 8, inverse2);
}

/** Takes one parameter's Newton step, but never down by more than nine tenths of its value. Returns the step taken. */
function takeStep(cloud: Cloud, group: usize, index: i32, change: v128): v128 {
  const room = mul(sub(stored(FLOOR), stepped(cloud, group, index)), splatAt(cloud.inverseSd, index));
  change = atLeast(mul(stored(LONGEST_FALL), room), change);
  setVector(cloud.step, index, add(vectorAt(cloud.step, index), change));
  return change;
}

/** Takes the Newton step. Returns whether it was small in every lane. */
function substitute(cloud: Cloud, group: usize): bool {
  const tip = cloud.tip;
  const anchors = cloud.size - 3;
  const volumes = anchors - cloud.slices;
  let third = vectorAt(tip, 2);
  let second = minus(vectorAt(tip, 1), vectorAt(tip, 7), third);
  let first = minus(minus(vectorAt(tip, 0), vectorAt(tip, 4), second), vectorAt(tip, 6), third);
  let largest = atLeast(f32x4.abs(first), atLeast(f32x4.abs(second), f32x4.abs(third)));
  first = stepElasticity(cloud, group, anchors, first);
  second = stepElasticity(cloud, group, anchors + 1, second);
  third = stepElasticity(cloud, group, anchors + 2, third);

  let cell = cloud.mixedCells;
  let factors = cloud.cellFactors;
  for (let slice = 0; slice < cloud.slices; slice++) {
    const elasticity = sliceElasticity(cloud.anchorWeights, slice, first, second, third);
    const free = minus(
      vectorAt(cloud.sliceFactors, 3 * slice),
      vectorAt(cloud.sliceFactors, 3 * slice + 2),
      elasticity,
    );
    const volume = takeStep(cloud, group, volumes + slice, free);
    largest = atLeast(largest, f32x4.abs(volume));
    const end = cloud.mixedCells + <usize>intAt(cloud.mixedStarts, slice + 1) * CELL_BYTES;
    for (; cell < end; cell += CELL_BYTES, factors += 64) {
      if (load<f32>(cell, 4 * BOOKINGS) <= 0) continue;
      const own = minus(
        minus(vectorAt(factors, 0), vectorAt(factors, 2), volume),
        vectorAt(factors, 3),
        elasticity,
      );
      largest = atLeast(largest, f32x4.abs(takeStep(cloud, group, cellIndex(cell), own)));
    }
  }
  return i32x4.all_true(f32x4.lt(largest, all(CONVERGED)));
}

/** An elasticity sits in an exponent, so it moves by at most 1 a step. Returns the change of its value. */
function stepElasticity(cloud: Cloud, group: usize, index: i32, change: v128): v128 {
  const limit = splatAt(cloud.inverseSd, index);
  change = f32x4.pmin(limit, atLeast(f32x4.neg(limit), change));
  return mul(splatAt(cloud.sd, index), takeStep(cloud, group, index, change));
}

/**
 * Sets the step of the parameters with a price-sensitive part to their mode, and leaves the Hessian there factored.
 *
 * Particles differ little in their steps, so with `warm` it starts from those of the group before, and one iteration is
 * mostly enough. That start owes nothing to this group's draws, so its weights stay exact. Returns whether the mode was
 * near enough to be a start for the next group.
 */
export function findMode(cloud: Cloud, group: usize, warm: bool): bool {
  const step = cloud.step;
  const modes = cloud.modes;
  const coupled = cloud.coupled;
  const count = intAt(coupled, 0);
  for (let at = 1; at <= count; at++) {
    const index = intAt(coupled, at);
    const room = mul(sub(stored(FLOOR), vectorAt(group, index)), splatAt(cloud.inverseSd, index));
    setVector(step, index, warm ? atLeast(mul(stored(LONGEST_FALL), room), vectorAt(modes, at)) : all(0));
  }
  let iterations = 0;
  do {
    findShares(cloud, group);
    eliminate(cloud, group);
    factorTip(cloud.tip);
  } while (!substitute(cloud, group) && ++iterations < MAX_ITERATIONS);
  for (let at = 1; at <= count; at++) setVector(modes, at, vectorAt(step, intAt(coupled, at)));
  return iterations < FEW_ITERATIONS;
}
