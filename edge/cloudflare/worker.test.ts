import { afterAll, beforeAll, expect, test } from 'vitest';
import { builtInStudies } from '../../experiments/studies.js';
import { Client } from '../../test/helpers/edge/client.js';
import { Hosts } from '../../test/helpers/edge/hosts.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { expectProblem } from '../../test/suites/contract/subject.js';
import { enqueue } from './queue.js';

const hosts = new Hosts();
let api: Client;
beforeAll(async () => {
  api = new Client((await hosts.workerd(['test/helpers/edge/faulty-worker.ts'])).url, {
    'Test-Local': 'true',
  });
});
afterAll(() => hosts.close());

const cron = (minutesAhead: number) =>
  api.send(`/cdn-cgi/handler/scheduled?time=${Date.now() + minutesAhead * 60_000}`);

test('deployed without a token, it refuses everything but /health', async () => {
  const deployed = new Client(api.url);
  expect((await deployed.send('/health')).status).toBe(200);
  for (const path of ['/', '/page.js', '/openapi.json', '/v1/runs'])
    await expectProblem(deployed.send(path), 503, /FARELOOP_TOKEN/);
  await expectProblem(deployed.post('/v1/runs', tiny), 503, /FARELOOP_TOKEN/);
});

test('it takes the study of the paper, and refuses a simulation that cannot fit a Worker', async () => {
  expect((await api.post('/v1/sizes', builtInStudies.get('paper'))).status).toBe(200);
  const study = (particles: number, departures: number) => ({
    markets: ['domestic'],
    estimators: [{ type: 'pf', particles }],
    departures,
  });
  await expectProblem(api.post('/v1/runs', study(100_000, 51)), 422, /of memory.*fareloop publish/);
  await expectProblem(
    api.post('/v1/runs', study(5000, 50_000)),
    422,
    /one simulation.*CPU time.*fareloop publish/,
  );
});

test('a message that comes twice counts once', async () => {
  const study = { ...tiny, replications: 5 };
  const [once, twice] = [await api.start(study), await api.start({ ...study, name: 'twice' })];
  expect((await api.summary(twice)).results).toEqual((await api.summary(once)).results);
  expect((await api.run(twice)).progress).toEqual({ done: 5, total: 5 });
});

test('a run whose messages were never sent is taken up by the cron trigger', async () => {
  const id = await api.start({ ...tiny, name: 'lost' });
  await cron(0);
  await api.ended(await api.start(tiny));
  expect((await api.run(id)).status).toBe('queued');
  await cron(30);
  expect((await api.ended(id)).status).toBe('done');
});

test('a simulation that keeps failing, or keeps stopping the Worker, fails its run with the reason', async () => {
  const ids = [await api.start({ ...tiny, name: 'failing' }), await api.start({ ...tiny, name: 'stopped' })];
  expect(await Promise.all(ids.map((id) => api.ended(id)))).toMatchObject([
    { status: 'failed', error: expect.stringMatching(/^Simulating ukf on small .* the row is too large$/) },
    { status: 'failed', error: expect.stringMatching(/^Simulating ukf on small .* memory or CPU time/) },
  ]);
});

test('messages go in batches of at most 100', async () => {
  const sizes: number[] = [];
  const store = { missing: async () => Array.from({ length: 250 }, (_, index) => index) };
  await enqueue({ sendBatch: async ({ length }) => sizes.push(length) }, store, {
    id: 'a',
    progress: { done: 0, total: 250 },
  });
  expect(sizes).toEqual([100, 100, 50]);
});
