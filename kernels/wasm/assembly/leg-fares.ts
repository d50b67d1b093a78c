import { LegBatch, LegEntry, UseEntry } from './leg-batch';
import { doubleAt, intAt, setDouble, setVector, vectorAt } from './memory';

function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

/** Lists each trip's offers as a run of (fare, demand) pairs with falling fares. Returns the number of runs. */
function listRuns(batch: LegBatch, leg: LegEntry, stage: i32): i32 {
  let count = 0;
  let runs = 0;
  for (let at = leg.firstUse; at < leg.firstUse + leg.uses; at++) {
    const entry = changetype<UseEntry>(batch.useEntries + <usize>at * offsetof<UseEntry>());
    const first = intAt(batch.firstCells, entry.trip * batch.stages + stage);
    if (first < 0) continue;
    const share = doubleAt(batch.shares, entry.trip * batch.stages + stage);
    const factor = doubleAt(batch.factors, entry.use * batch.stages + stage);
    const offset = doubleAt(batch.offsets, entry.use * batch.stages + stage);
    const before = count;
    for (let cell = first; cell < first + entry.classes; cell++) {
      const demand = doubleAt(batch.marginalDemand, cell) * share;
      const fare = doubleAt(batch.marginalFares, cell) * factor - offset;
      if (demand > 0 && fare > 0) setVector(batch.runs, count++, f64x2(fare, demand));
    }
    if (count > before) setInt(batch.runEnds, runs++, count);
  }
  return runs;
}

/** Merges each two neighbouring runs of `source` into one of `target`. Returns the number of runs left. */
function mergePairs(source: usize, target: usize, ends: usize, runs: i32): i32 {
  let merged = 0;
  for (let run = 0, at = 0; run < runs; run += 2) {
    const middle = intAt(ends, run);
    const end = run + 1 < runs ? intAt(ends, run + 1) : middle;
    for (let left = at, right = middle; at < end; at++) {
      const takeLeft =
        right == end || (left < middle && doubleAt(source, 2 * left) >= doubleAt(source, 2 * right));
      setVector(target, at, vectorAt(source, takeLeft ? left++ : right++));
    }
    setInt(ends, merged++, end);
  }
  return merged;
}

/** Writes the offers of all trips on a leg as the classes of one flight, by falling fare, into row `row`. */
export function mergeFares(batch: LegBatch, leg: LegEntry, stage: i32, row: i32): void {
  let source = batch.runs;
  let target = batch.spareRuns;
  let runs = listRuns(batch, leg, stage);
  while (runs > 1) {
    runs = mergePairs(source, target, batch.runEnds, runs);
    const merged = target;
    target = source;
    source = merged;
  }
  const count = runs > 0 ? intAt(batch.runEnds, 0) : 0;
  const first = row * leg.classes;
  for (let at = 0; at < count; at++) {
    setDouble(batch.mergedFares, first + at, doubleAt(source, 2 * at));
    setDouble(batch.mergedDemand, first + at, doubleAt(source, 2 * at + 1));
  }
  memory.fill(batch.mergedDemand + <usize>(first + count) * 8, 0, <usize>(leg.classes - count) * 8);
}
