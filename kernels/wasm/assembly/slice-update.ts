import { addScaled, less } from './dense';
import { doubleAt, pairAt, setDouble, setPair } from './memory';
import { Slices, rowOf, sliceVariances, stateIndex } from './slice-gaussian';

const FLOOR: f64 = 1e-6;
/** Three doubles each: the elasticities' shift so far, a cell's gradient by them, and their covariance times that. */
const SHIFT = memory.data(24, 8);
const GRADIENT = memory.data(24, 8);
const SPREAD = memory.data(24, 8);

function dot3(a: usize, b: usize): f64 {
  return doubleAt(a, 0) * doubleAt(b, 0) + doubleAt(a, 1) * doubleAt(b, 1) + doubleAt(a, 2) * doubleAt(b, 2);
}

/** The update for one cell, whose rate at the departure's prior mean is `first`. */
function observeCell(
  belief: Slices,
  slice: i32,
  own: i32,
  first: f64,
  byVolume: f64,
  byElasticity: f64,
): void {
  const stride = belief.stride;
  const volume = belief.classes;
  const shared = belief.shared;
  const open = doubleAt(belief.open, slice * volume + own);
  const bookings = doubleAt(belief.bookings, slice * volume + own);
  const rows = rowOf(belief, belief.regression, 3 * slice);
  const residual = rowOf(belief, belief.residual, slice * stride);
  const moved = rowOf(belief, belief.moved, slice);
  const spread = belief.scratch;

  const ownRow = rowOf(belief, residual, own);
  const volumeRow = rowOf(belief, residual, volume);
  for (let index = 0; index < stride; index += 2) {
    const ownPart = f64x2.mul(f64x2.splat(open), pairAt(ownRow, index));
    setPair(spread, index, f64x2.add(ownPart, f64x2.mul(f64x2.splat(byVolume), pairAt(volumeRow, index))));
  }
  for (let anchor = 0; anchor < 3; anchor++) {
    const through =
      open * doubleAt(rows, anchor * stride + own) + byVolume * doubleAt(rows, anchor * stride + volume);
    setDouble(GRADIENT, anchor, through + byElasticity * doubleAt(belief.anchorWeights, 3 * slice + anchor));
  }
  for (let anchor = 0; anchor < 3; anchor++)
    setDouble(SPREAD, anchor, dot3(shared + <usize>anchor * 24, GRADIENT));

  const sharedVariance = dot3(GRADIENT, SPREAD);
  const variance = sharedVariance + open * doubleAt(spread, own) + byVolume * doubleAt(spread, volume);
  const followed =
    first + open * doubleAt(moved, own) + byVolume * doubleAt(moved, volume) + dot3(GRADIENT, SHIFT);
  const rate = followed > first / 10 ? followed : first / 10;
  setDouble(belief.rates, slice * volume + own, rate);
  setDouble(belief.rateVariances, slice * volume + own, variance);
  if (!(variance > 0)) return;
  const inverse = 1 / (variance + rate);
  const gain = (bookings - rate) * inverse;
  // (1 − (f² + b·v) / (f + v)²) / v, without the division by v.
  const shrink = (2 * rate + variance - bookings) * inverse * inverse;
  const left = 1 - shrink * sharedVariance;
  const ownShrink = shrink / (left > 1e-12 ? left : 1e-12);

  for (let anchor = 0; anchor < 3; anchor++) {
    const along = doubleAt(SPREAD, anchor);
    setDouble(SHIFT, anchor, doubleAt(SHIFT, anchor) + gain * along);
    for (let at = 3 * anchor; at < 3 * anchor + 3; at++) {
      setDouble(shared, at, doubleAt(shared, at) - shrink * (along * doubleAt(SPREAD, at - 3 * anchor)));
    }
    addScaled(rowOf(belief, rows, anchor), spread, -ownShrink * doubleAt(GRADIENT, anchor), stride);
  }
  // The regression has just changed, which must not move the mean where the elasticities now stand.
  addScaled(moved, spread, gain + ownShrink * dot3(GRADIENT, SHIFT), stride);

  const line = <usize>stride * 8;
  const end = residual + <usize>(volume + 1) * line;
  for (let index = 0; index < stride; index += 4) {
    const low = f64x2.mul(f64x2.splat(ownShrink), pairAt(spread, index));
    const high = f64x2.mul(f64x2.splat(ownShrink), pairAt(spread, index + 2));
    for (let at = residual + <usize>index * 8, entry = spread; at < end; at += line, entry += 8) {
      const weight = v128.load64_splat(entry);
      v128.store(at, less(v128.load(at), weight, low));
      v128.store(at, less(v128.load(at, 16), weight, high), 16);
    }
  }
}

function raise(mean: usize, index: i32, by: f64, least: f64): void {
  const value = doubleAt(mean, index) + by;
  setDouble(mean, index, value > least ? value : least);
}

export function observeSlices(belief: Slices): void {
  const classes = belief.classes;
  const mean = belief.mean;
  const anchors = belief.slices * (classes + 1);
  sliceVariances(belief);
  for (let index = 0; index < anchors + 3; index++)
    raise(mean, index, 0, sqrt(doubleAt(belief.variances, index)) / 2);
  memory.fill(SHIFT, 0, 24);
  memory.fill(belief.moved, 0, <usize>(belief.slices * belief.stride) * 8);

  for (let slice = 0, cell = 0; slice < belief.slices; slice++) {
    const elasticity = dot3(belief.anchorWeights + <usize>slice * 24, mean + <usize>anchors * 8);
    const volume = doubleAt(mean, stateIndex(belief, slice, classes));
    for (let own = 0; own < classes; own++, cell++) {
      const open = doubleAt(belief.open, cell);
      if (open <= 0) continue;
      const lowest = doubleAt(belief.lowest, cell);
      const markup = doubleAt(belief.markups, own);
      const share = lowest > 0 ? lowest * Math.exp(max<f64>(-40, min<f64>(40, -elasticity * markup))) : 0;
      observeCell(
        belief,
        slice,
        own,
        open * doubleAt(mean, cell) + share * volume,
        share,
        -markup * share * volume,
      );
    }
  }

  for (let slice = 0; slice < belief.slices; slice++) {
    const moved = rowOf(belief, belief.moved, slice);
    for (let anchor = 0; anchor < 3; anchor++) {
      addScaled(
        moved,
        rowOf(belief, belief.regression, 3 * slice + anchor),
        doubleAt(SHIFT, anchor),
        belief.stride,
      );
    }
    for (let own = 0; own <= classes; own++)
      raise(mean, stateIndex(belief, slice, own), doubleAt(moved, own), FLOOR);
  }
  for (let anchor = 0; anchor < 3; anchor++) raise(mean, anchors + anchor, doubleAt(SHIFT, anchor), FLOOR);
}
