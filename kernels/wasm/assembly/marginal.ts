import { sliceElasticity } from './cloud';
import { FLOOR, ONE, add, all, atLeast, div, exp, log, minus, mul, plus, stored, sub } from './lanes';
import { setVector, splatAt, vectorAt } from './memory';
import { fillNormals } from './normals';
import { DRIFT } from './random';
import { BLOCK_GROUPS, Swarm } from './swarm';
import { addLogWeights } from './weights';

/**
 * Rao-Blackwellised particles, laid out by ../marginal-cloud.ts in this order. A particle holds its three
 * elasticities, then per slice the mean of its own parameters and the packed lower triangle of their covariance.
 */
@unmanaged
class Marginal extends Swarm {
  /** Floats, in the order of a particle: the elasticities' drift sd, and what drift adds to each covariance. */
  drift: usize;
  anchorWeights: usize;
  markups: usize;
  bookings: usize;
  open: usize;
  lowest: usize;
  /** Work, a vector for each own parameter: the slice's mean before the departure, and the covariance times a gradient. */
  prior: usize;
  spread: usize;
  /** Work: the elasticities' normal draws. */
  noise: usize;
}

/** log(1 + x) / x, which is 1 at 0. Dividing by the rounded sum cancels its rounding error. */
function logRatio(x: v128): v128 {
  const sum = atLeast(all(1.0000001), add(stored(ONE), x));
  return div(log(sum), sub(sum, stored(ONE)));
}

/**
 * The log of the negative binomial with mean `rate` and variance rate · (1 + excess), up to the factorial.
 * Its ratio of gamma functions is Stirling's series, shifted by two so that it holds for any shape.
 */
function logPredictive(rate: v128, excess: v128, count: f32): v128 {
  const bookings = all(count);
  const added = mul(bookings, excess);
  const quiet = f32x4.neg(mul(add(rate, added), logRatio(excess)));
  if (count <= 0) return quiet;
  const once = add(rate, excess);
  const shifted = add(once, excess);
  const raised = add(shifted, added);
  const growth = div(added, shifted);
  let sum = plus(sub(quiet, bookings), minus(bookings, all(0.5), growth), logRatio(growth));
  sum = minus(plus(sum, bookings, log(raised)), mul(all(1.0 / 12), growth), div(excess, raised));
  return add(sum, log(mul(div(rate, add(rate, added)), div(once, add(once, added)))));
}

/** Updates one slice of four particles by one cell, as the gamma filter does. Returns the log of the cell's predictive. */
function observeCell(cloud: Marginal, mean: usize, own: i32, open: v128, share: v128, count: f32): v128 {
  const volume = cloud.classes;
  const triangle = mean + <usize>(volume + 1) * 16;
  const spread = cloud.spread;
  const volumeRow = triangle + <usize>((volume * (volume + 1)) >> 1) * 16;
  let at = triangle + <usize>((own * (own + 1)) >> 1) * 16;
  for (let index = 0; index <= volume; index++) {
    setVector(spread, index, plus(mul(open, v128.load(at)), share, vectorAt(volumeRow, index)));
    at += index < own ? 16 : <usize>(index + 1) * 16;
  }
  const variance = atLeast(all(0), plus(mul(open, vectorAt(spread, own)), share, vectorAt(spread, volume)));
  const first = plus(mul(open, vectorAt(cloud.prior, own)), share, vectorAt(cloud.prior, volume));
  const least = atLeast(all(1e-15), mul(all(0.1), first));
  const rate = atLeast(least, plus(mul(open, vectorAt(mean, own)), share, vectorAt(mean, volume)));
  const inverse = div(stored(ONE), add(variance, rate));
  const gain = mul(sub(all(count), rate), inverse);
  const shrink = mul(sub(stored(ONE), gain), inverse);

  at = triangle;
  for (let row = 0; row <= volume; row++) {
    const along = vectorAt(spread, row);
    setVector(mean, row, plus(vectorAt(mean, row), gain, along));
    const weight = mul(shrink, along);
    let entry = spread;
    for (let left = row + 1; left > 1; left -= 2, at += 32, entry += 32) {
      v128.store(at, minus(v128.load(at), weight, v128.load(entry)));
      v128.store(at, minus(v128.load(at, 16), weight, v128.load(entry, 16)), 16);
    }
    if ((row & 1) == 1) continue;
    v128.store(at, minus(v128.load(at), weight, along));
    at += 16;
  }
  return logPredictive(rate, div(variance, rate), count);
}

function observeSlice(cloud: Marginal, slice: i32, mean: usize, elasticity: v128): v128 {
  const classes = cloud.classes;
  for (let own = 0; own <= classes; own++) {
    const variance = atLeast(all(0), vectorAt(mean, classes + 1 + ((own * (own + 3)) >> 1)));
    setVector(mean, own, atLeast(mul(all(0.5), f32x4.sqrt(variance)), vectorAt(mean, own)));
    setVector(cloud.prior, own, vectorAt(mean, own));
  }
  let sum = all(0);
  for (let own = 0, cell = slice * classes; own < classes; own++, cell++) {
    const at = <usize>cell * 4;
    if (load<f32>(cloud.open + at) <= 0) continue;
    let share = all(0);
    if (load<f32>(cloud.lowest + at) > 0) {
      share = mul(splatAt(cloud.lowest, cell), exp(f32x4.neg(mul(elasticity, splatAt(cloud.markups, own)))));
    }
    sum = add(
      sum,
      observeCell(cloud, mean, own, splatAt(cloud.open, cell), share, load<f32>(cloud.bookings + at)),
    );
  }
  for (let own = 0; own <= classes; own++) setVector(mean, own, atLeast(stored(FLOOR), vectorAt(mean, own)));
  return sum;
}

/** One departure for every particle of a block: drift its elasticities, update its slices, and weigh it by their predictive. */
export function moveMarginal(cloud: Marginal, block: i32, step: i32): void {
  const drift = cloud.drift;
  const sliceSize = (cloud.size - 3) / cloud.slices;
  for (let group = block * BLOCK_GROUPS; group < cloud.endOf(block); group++) {
    const at = cloud.groupAt(group);
    fillNormals(cloud, group, step, DRIFT, cloud.noise, 3);
    for (let anchor = 0; anchor < 3; anchor++) {
      setVector(
        at,
        anchor,
        atLeast(
          stored(FLOOR),
          plus(vectorAt(at, anchor), splatAt(drift, anchor), vectorAt(cloud.noise, anchor)),
        ),
      );
    }
    let sum = all(0);
    for (let slice = 0, first = 3; slice < cloud.slices; slice++, first += sliceSize) {
      for (let index = first + cloud.classes + 1; index < first + sliceSize; index++) {
        setVector(at, index, add(vectorAt(at, index), splatAt(drift, index)));
      }
      const elasticity = sliceElasticity(
        cloud.anchorWeights,
        slice,
        vectorAt(at, 0),
        vectorAt(at, 1),
        vectorAt(at, 2),
      );
      sum = add(sum, observeSlice(cloud, slice, at + <usize>first * 16, elasticity));
    }
    addLogWeights(cloud, group, sum);
  }
}
