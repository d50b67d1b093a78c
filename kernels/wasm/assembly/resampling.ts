import { doubleAt, intAt, setDouble } from './memory';
import { BLOCK, RESAMPLING, threefry } from './random';
import { Swarm } from './swarm';

function uniformAt(swarm: Swarm, step: i32, index: i32): f64 {
  if ((index & 7) == 0) threefry(swarm.key0, swarm.key1, index >> 3, step, RESAMPLING);
  return (<f64>load<u32>(BLOCK + <usize>(index & 7) * 4) + 0.5) / 4294967296.0;
}

/** Sorted positions: evenly spaced, or partial sums of exponential draws, which are sorted uniform draws. Returns their span. */
function drawPositions(swarm: Swarm, systematic: bool, step: i32): f64 {
  if (systematic) {
    const offset = uniformAt(swarm, step, 0);
    for (let index = 0; index < swarm.count; index++) setDouble(swarm.positions, index, <f64>index + offset);
    return <f64>swarm.count;
  }
  let span: f64 = 0;
  for (let index = 0; index <= swarm.count; index++) {
    setDouble(swarm.positions, index, (span -= Math.log(uniformAt(swarm, step, index))));
  }
  return span;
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

function copyParticle(from: usize, to: usize, bytes: usize): void {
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

/** Copies particles with several offspring over those with none, in place: a second cloud would double the memory. */
export function resampleSwarm(swarm: Swarm, systematic: bool, step: i32): void {
  countOffspring(swarm, drawPositions(swarm, systematic, step));
  const bytes = <usize>swarm.size * 16;
  for (let parent = 0, vacant = 0; parent < swarm.count; parent++) {
    const from = swarm.particleAt(parent);
    for (let copies = intAt(swarm.offspring, parent) - 1; copies > 0; copies--, vacant++) {
      while (intAt(swarm.offspring, vacant) > 0) vacant++;
      copyParticle(from, swarm.particleAt(vacant), bytes);
    }
  }
  memory.fill(swarm.logWeights, 0, <usize>swarm.groups * 32);
}
