import { expect, onTestFinished, test, vi } from 'vitest';
import { Turns } from './turns.js';

function runOf(id: string, count: number, seconds: number, bytes = 1e6) {
  const batches = Array.from({ length: count }, (_, at) => [at, { indices: [at], seconds, bytes }]);
  return { id, batches: new Map(batches), ended: new AbortController() };
}

/** Works off `seconds` on one lane, and answers with the time that each run got. */
function serve(turns: Turns, runs, seconds: number) {
  const given = Object.fromEntries(runs.map(({ id }) => [id, 0]));
  while (seconds > 0) {
    const { run, batch } = turns.next(runs, new Set());
    run.batches.delete(batch.indices[0]);
    given[run.id] += batch.seconds;
    seconds -= batch.seconds;
  }
  return given;
}

test('runs get equal time, whatever the length of their simulations and whenever they came', () => {
  const turns = new Turns();
  const early = runOf('early', 9000, 2);
  serve(turns, [early], 1000);
  const given = serve(turns, [early, runOf('short', 9000, 0.125), runOf('long', 9000, 5)], 600);
  for (const seconds of Object.values(given)) expect(Math.abs(seconds - 200)).toBeLessThanOrEqual(5);
});

test('a new run is next', () => {
  const turns = new Turns();
  const large = runOf('large', 9000, 0.3);
  serve(turns, [large], 100);
  expect(turns.next([large, runOf('small', 1, 0.3)], new Set()).run.id).toBe('small');
});

test('the spare lane is for short and small batches of a run that has had no lane for a second', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const turns = new Turns();
  const runs = [runOf('short', 5, 1), runOf('busy', 5, 1), runOf('long', 5, 600), runOf('large', 5, 1, 1e9)];
  expect(turns.nextSpare(runs, new Set())).toBeUndefined();
  vi.advanceTimersByTime(1000);
  turns.sawComputing(runs[1]);
  expect([1, 2, 3].map(() => turns.nextSpare(runs, new Set()).run.id)).toEqual(['short', 'short', 'short']);
});
