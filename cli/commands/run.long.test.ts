import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { runStudy } from '../../operations/library/run-study.js';
import { fareloop, MAIN, start, startFareloop } from '../../test/helpers/command.js';
import { brief, prepare } from '../../test/helpers/study-files.js';
import { readFinishedRun } from '../run-folder.js';

/** Long enough to be caught in the middle. */
const lengthy = { ...brief, estimators: ['se', 'ukf', 'gamma'], replications: 60, departures: 80 };
let uninterrupted: ReturnType<typeof runStudy> | undefined;

const storedLines = (journal: string) =>
  existsSync(journal) ? readFileSync(journal, 'utf8').split('\n').length - 1 : 0;
const untilStored = (journal: string) =>
  vi.waitUntil(() => storedLines(journal) > 0, { timeout: 60_000, interval: 5 });

test.each(['SIGKILL', 'SIGINT'] as const)(
  'resumes after %s and a half-written line, with the same results',
  async (signal) => {
    const { words, journal } = prepare(lengthy);
    const { child, done } = startFareloop([...words, '--workers', '1']);
    await untilStored(journal);
    child.kill(signal);
    const { stderr } = await done;
    const kept = storedLines(journal);
    expect(kept).toBeLessThan(180);
    expect(stderr.includes(`interrupted. ${kept} of 180 simulations are stored`)).toBe(signal === 'SIGINT');
    appendFileSync(journal, '{"index":179,"estim');

    const resumed = await fareloop(...words, '--json');
    expect(resumed.stderr).toContain(`holds ${kept} of 180 simulations already`);
    expect(storedLines(journal)).toBe(180);
    expect(JSON.parse(resumed.stdout).results).toEqual(
      (await (uninterrupted ??= runStudy(lengthy))).summary.results,
    );
  },
);

test('a study of hours says so first, moves within a simulation, and stops at Ctrl-C', async () => {
  const { words } = prepare({
    markets: ['domestic'],
    estimators: ['se'],
    replications: 1000,
    departures: 100_000,
  });
  const { child, printed, done } = startFareloop([...words, '--workers', '1']);
  // The first figure is the plan's, and begins with "about".
  await vi.waitUntil(() => /0\/1000 simulations, \d.* left/.test(printed.stderr), { timeout: 120_000 });
  child.kill('SIGINT');
  const { status, stderr } = await done;
  expect(stderr).toMatch(/planned to take about \d+ (h|days).*\n.*0\/1000 simulations, about/);
  expect([status, stderr]).toEqual([1, expect.stringContaining('interrupted. 0 of 1000')]);
});

test('a second run aimed at the folder of a running one is turned away', async () => {
  const { words, journal } = prepare({ ...lengthy, replications: 10_000 });
  const first = startFareloop([...words, '--workers', '1']);
  await untilStored(journal);
  const { status, stderr } = await fareloop(...words);
  first.child.kill();
  await first.done;
  expect([status, stderr]).toEqual([1, expect.stringContaining('another run is writing to')]);
});

test.skipIf(process.platform === 'win32')(
  'when no more can be written it says so, and what is stored counts',
  async () => {
    const { words, journal, out } = prepare(lengthy);
    const { status, stderr } = await start('sh', [
      '-c',
      'ulimit -f 100; exec "$@"',
      'sh',
      process.execPath,
      MAIN,
      ...words,
    ]).done;
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/cannot write .*simulations.jsonl: .* simulations are stored/),
    ]);
    const kept = storedLines(journal);
    expect(kept).toBeGreaterThan(0);
    await expect(readFinishedRun(out)).rejects.toThrow(`holds only ${kept} of`);
  },
);
