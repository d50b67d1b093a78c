import { add, all, log, mul } from './lanes';
import { doubleAt, intAt, setDouble, setInt, vectorAt } from './memory';
import { RESAMPLING, threefry } from './random';
import { BLOCK_GROUPS, Swarm } from './swarm';

/*
 * Particles with several offspring are copied over those with none, in place: a second cloud would double the memory.
 * A copy stays in its parent's block where there is room, so that most are made while that block is in the cache.
 */

const BLOCK = 4 * BLOCK_GROUPS;

/** Sorted positions: evenly spaced, or partial sums of exponential draws, which are sorted uniform draws. Returns their span. */
function drawPositions(swarm: Swarm, systematic: bool, step: i32): f64 {
  const words = swarm.words;
  const positions = swarm.positions;
  if (systematic) {
    threefry(swarm, 0, step, RESAMPLING);
    const offset = (<f64>load<u32>(words) + 0.5) / 4294967296.0;
    for (let index = 0; index < swarm.count; index++) setDouble(positions, index, <f64>index + offset);
    return <f64>swarm.count;
  }
  let span: f64 = 0;
  for (let first = 0; first <= swarm.count; first += 8) {
    threefry(swarm, first >> 3, step, RESAMPLING);
    v128.store(words, logOfUniform(vectorAt(words, 0)));
    v128.store(words, logOfUniform(vectorAt(words, 1)), 16);
    for (let at = 0; at < 8; at++) setDouble(positions, first + at, (span -= <f64>load<f32>(words + 4 * at)));
  }
  return doubleAt(positions, swarm.count);
}

function logOfUniform(words: v128): v128 {
  return log(mul(add(f32x4.convert_i32x4_s(i32x4.shr_u(words, 1)), all(0.5)), all(1.0 / 2147483648.0)));
}

function countOffspring(swarm: Swarm, span: f64): void {
  const count = swarm.count;
  const offspring = swarm.offspring;
  const scale = span / doubleAt(swarm.weightSums, 0);
  let drawn = 0;
  let last = 0;
  let reach: f64 = 0;
  for (let index = 0; index < count; index++) {
    const weight = <f64>load<f32>(swarm.weights + <usize>index * 4);
    const before = drawn;
    if (weight > 0) last = index;
    reach += weight * scale;
    while (drawn < count && doubleAt(swarm.positions, drawn) < reach) drawn++;
    store<i32>(offspring + <usize>index * 4, drawn - before);
  }
  // Weights that fall short of their sum leave draws over: those go to the last particle that has any weight.
  store<i32>(offspring + <usize>last * 4, intAt(offspring, last) + count - drawn);
}

export function copyParticle(from: usize, to: usize, bytes: usize): void {
  const end = from + bytes;
  for (; from + 112 < end; from += 128, to += 128) {
    store<i32>(to, load<i32>(from));
    store<i32>(to, load<i32>(from, 16), 16);
    store<i32>(to, load<i32>(from, 32), 32);
    store<i32>(to, load<i32>(from, 48), 48);
    store<i32>(to, load<i32>(from, 64), 64);
    store<i32>(to, load<i32>(from, 80), 80);
    store<i32>(to, load<i32>(from, 96), 96);
    store<i32>(to, load<i32>(from, 112), 112);
  }
  for (; from < end; from += 16, to += 16) store<i32>(to, load<i32>(from));
}

/** A block's offspring, less its places. */
function surplusOf(swarm: Swarm, block: i32): i32 {
  const end = min(swarm.count, (block + 1) * BLOCK);
  let surplus = 0;
  for (let index = block * BLOCK; index < end; index++) surplus += intAt(swarm.offspring, index) - 1;
  return surplus;
}

/** Hands the offspring that a block has no room for to vacant places of other blocks, and notes that in `sources`. */
function balanceBlocks(swarm: Swarm): void {
  const offspring = swarm.offspring;
  memory.fill(swarm.sources, 255, <usize>swarm.count * 4);
  for (let block = 0, taker = -1, room = 0, vacant = 0; block * BLOCK < swarm.count; block++) {
    for (let left = surplusOf(swarm, block), parent = block * BLOCK; left > 0; left--, room--) {
      while (room <= 0) {
        room = -surplusOf(swarm, ++taker);
        vacant = taker * BLOCK;
      }
      while (intAt(offspring, parent) < 2) parent++;
      while (intAt(offspring, vacant) > 0) vacant++;
      setInt(offspring, parent, intAt(offspring, parent) - 1);
      setInt(offspring, vacant, 1);
      setInt(swarm.sources, vacant, parent);
    }
  }
}

/** Draws each particle's offspring, and makes the weights equal. `copyBetweenBlocks` and `copyWithinBlock` must follow. */
export function drawOffspring(swarm: Swarm, systematic: bool, step: i32): void {
  countOffspring(swarm, drawPositions(swarm, systematic, step));
  balanceBlocks(swarm);
  memory.fill(swarm.logWeights, 0, <usize>swarm.groups * 32);
  for (let index = 0; index < swarm.count; index++) store<f32>(swarm.weights + <usize>index * 4, 1);
  setDouble(swarm.weightSums, 0, <f64>swarm.count);
}

/** Fetches a block's copies from other blocks. */
export function copyBetweenBlocks(swarm: Swarm, block: i32): void {
  const end = min(swarm.count, (block + 1) * BLOCK);
  for (let index = block * BLOCK; index < end; index++) {
    const source = intAt(swarm.sources, index);
    if (source >= 0) copyParticle(swarm.particleAt(source), swarm.particleAt(index), <usize>swarm.size * 16);
  }
}

export function copyWithinBlock(swarm: Swarm, block: i32): void {
  const bytes = <usize>swarm.size * 16;
  const end = min(swarm.count, (block + 1) * BLOCK);
  for (let parent = block * BLOCK, vacant = parent; parent < end; parent++) {
    const from = swarm.particleAt(parent);
    for (let copies = intAt(swarm.offspring, parent) - 1; copies > 0; copies--, vacant++) {
      while (intAt(swarm.offspring, vacant) > 0) vacant++;
      copyParticle(from, swarm.particleAt(vacant), bytes);
    }
  }
}
