import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { builtInParts } from '../../engine/parts/table.js';
import { planStudy } from '../../experiments/plan.js';
import { runSimulations } from '../../experiments/simulate.js';
import { parseStudy } from '../../experiments/study.js';
import { answerOf, scratchFolder, startFareloop } from '../../test/helpers/command.js';
import { backend } from '../../test/helpers/estimators.js';
import { small } from '../../test/helpers/markets.js';
import { withCheckpoints } from './batch.js';
import { sweepCheckpoints } from './folder.js';

const DEPARTURES = 12;
const untimed = (rows: object[]) => rows.map((row) => ({ ...row, estimatorSeconds: 0 }));

/** One replication of a study, which saves at every departure. */
function prepare(given: object) {
  const study = parseStudy({
    markets: [small],
    volumes: { only: 1 },
    replications: 1,
    departures: DEPARTURES,
    burnIn: 3,
    ...given,
  });
  const indices = planStudy(study).map(({ index }) => index);
  const folder = join(scratchFolder(), 'checkpoints');
  const notices: string[] = [];
  const flown: number[] = [];
  function run({ stopAt = Infinity, name = 'wasm', seconds = 1e-9 } = {}) {
    flown.length = 0;
    function onDeparture(departure: number) {
      if (departure === stopAt) throw new Error('stopped');
      flown.push(departure);
      vi.setSystemTime(Date.now() + 1);
    }
    const batch = { study, indices, checkpoints: { folder, seconds } };
    return withCheckpoints(
      batch,
      name,
      (notice) => notices.push(notice),
      (checkpoints) => runSimulations(study, indices, backend, onDeparture, builtInParts, checkpoints),
    )
      .then(untimed)
      .finally(() => vi.useRealTimers());
  }
  const interrupt = (options = {}) => expect(run({ stopAt: 7, ...options })).rejects.toThrow('stopped');
  return {
    run,
    interrupt,
    folder,
    notices,
    flown,
    plain: () => runSimulations(study, indices, backend).then(untimed),
  };
}

const labelled = (...choices: object[]) => choices.map((choice, at) => ({ label: `e${at}`, ...choice }));

test.each<[string, object]>([
  ['every estimator', { estimators: Object.keys(builtInParts.estimators), covariance: 'low-rank' }],
  ['a dense covariance', { estimators: ['ukf', 'blend'], covariance: 'dense' }],
  [
    'particles, pools, policies and a jump',
    {
      jump: { factor: 3, departure: 4 },
      estimators: labelled(
        { type: 'pf', particles: 1101, jitter: 0.9 },
        { type: 'pf', particles: 50, resampleBelow: 0.01 },
        { type: 'pf', particles: 30, model: 'logit' },
        { type: 'gamma', pool: 3 },
        { type: 'ukf', jumps: 0.05 },
        { type: 'ukf', policy: 'thompson' },
        { type: 'ukf', policy: 'information' },
      ),
    },
  ],
  ['learnt overbooking', { markets: ['cancelling'], estimators: [{ type: 'se', overbooking: 'learnt' }] }],
  [
    'a network',
    {
      markets: undefined,
      networks: ['connection'],
      estimators: labelled({ type: 'gamma', resolves: 1 }, { type: 'gamma', control: 'lp', cluster: 'all' }),
    },
  ],
  [
    'a competition',
    {
      markets: undefined,
      competitions: ['three-markets'],
      warmUp: 8,
      estimators: [{ type: 'gamma', resolves: 1 }],
      rivals: 'leg-emsr-em',
    },
  ],
])('%s goes on from a checkpoint to the same digits, and leaves nothing behind', async (_, given) => {
  const { run, interrupt, plain, folder, notices, flown } = prepare(given);
  await interrupt();
  expect(await run({ seconds: 0 })).toEqual(await plain());
  expect(flown).toEqual([7, 8, 9, 10, 11]);
  expect(notices).toEqual([expect.stringContaining('goes on from its checkpoint, after 7 of 12 departures')]);
  expect(existsSync(folder)).toBe(false);
});

const brief = { estimators: [{ type: 'pf', particles: 50 }] };

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['empty', (bytes) => bytes.subarray(0, 0)],
  ['cut short', (bytes) => bytes.subarray(0, -100)],
  ['off by one bit', (bytes) => bytes.fill(bytes[2000] ^ 1, 2000, 2001)],
])('a checkpoint that is %s is dropped with a notice', async (_, damage) => {
  const { run, interrupt, plain, folder, notices, flown } = prepare(brief);
  await interrupt();
  const path = join(folder, readdirSync(folder)[0]);
  writeFileSync(path, damage(readFileSync(path)));
  writeFileSync(`${path}.half-written`, '');
  expect(await run()).toEqual(await plain());
  expect(flown).toHaveLength(DEPARTURES);
  expect(notices).toEqual([expect.stringContaining('is dropped, because it is damaged')]);
  expect(existsSync(folder)).toBe(false);
});

test("another backend's checkpoint is dropped", async () => {
  const { run, interrupt, plain, notices } = prepare(brief);
  await interrupt({ name: 'gpu' });
  expect(await run()).toEqual(await plain());
  expect(notices).toEqual([expect.stringMatching(/it is from fareloop \S+ on gpu, and this is/)]);
});

test('a folder that cannot be written costs one notice, and 0 seconds writes nothing', async () => {
  const { run, interrupt, plain, folder, notices } = prepare(brief);
  await interrupt({ seconds: 0 });
  expect(existsSync(folder)).toBe(false);
  writeFileSync(folder, 'a file in the way');
  expect(await run()).toEqual(await plain());
  expect(notices).toEqual([expect.stringContaining('no checkpoint of simulation 0')]);
});

test('a sweep takes checkpoints that are a week old, and no other file', async () => {
  const { interrupt, folder } = prepare(brief);
  await interrupt();
  const [name] = readdirSync(folder);
  writeFileSync(join(folder, 'notes.txt'), '');
  await sweepCheckpoints(folder);
  expect(readdirSync(folder)).toContain(name);
  for (const each of readdirSync(folder)) utimesSync(join(folder, each), 0, 0);
  await sweepCheckpoints(folder);
  expect(readdirSync(folder)).toEqual(['notes.txt']);
});

const outcomes = (answer: { results: object }) =>
  JSON.stringify(answer.results, (name, value) => (/seconds/i.test(name) ? undefined : value));

test('after kill -9, a run on two threads goes on to the digits of an unbroken one on one thread', async () => {
  const folder = scratchFolder();
  const [file, clock, out] = ['study.json', 'clock.cjs', 'out'].map((name) => join(folder, name));
  const estimators = [{ type: 'pf', particles: 5000, jitter: 0.9 }];
  writeFileSync(
    file,
    JSON.stringify({
      markets: [small],
      volumes: { only: 1 },
      estimators,
      replications: 1,
      departures: 150,
      burnIn: 1,
    }),
  );
  // A clock that runs fast makes a checkpoint due at every departure.
  writeFileSync(clock, 'let now = Date.now(); Date.now = () => (now += 1000);');
  const words = ['run', file, '--checkpoint', '1', '--workers', '2', '--out', out];
  const first = startFareloop(words, {
    env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(clock)}` },
  });
  const saved = () => readdirSync(join(out, 'checkpoints')).filter((name) => name.endsWith('.checkpoint'));
  await vi.waitFor(() => expect(saved()).toHaveLength(1), { timeout: 120_000, interval: 5 });
  first.child.kill('SIGKILL');
  await first.done;

  const { stdout, stderr } = await startFareloop([...words, '--json']).done;
  expect(stderr).toContain('goes on from its checkpoint');
  expect(existsSync(join(out, 'checkpoints'))).toBe(false);
  const unbroken = await answerOf('run', file, '--workers', '1', '--out', join(folder, 'unbroken'));
  expect(outcomes(JSON.parse(stdout))).toEqual(outcomes(unbroken));
});
