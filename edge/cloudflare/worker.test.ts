import { afterAll, beforeAll, expect, test } from 'vitest';
import { builtInStudies } from '../../experiments/studies.js';
import { fromRoot } from '../../test/helpers/command.js';
import { Client } from '../../test/helpers/edge/client.js';
import { asD1 } from '../../test/helpers/edge/d1-seed.js';
import { Hosts } from '../../test/helpers/edge/hosts.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { expectProblem } from '../../test/suites/contract/subject.js';

const hosts = new Hosts();
let api: Client;
beforeAll(async () => {
  const seed = await asD1(fromRoot('test/fixtures/server-v1/runs.db'), hosts.folder);
  api = new Client((await hosts.workerd(['test/helpers/edge/faulty-worker.ts'], seed)).url, {
    'Test-Local': 'true',
  });
});
afterAll(() => hosts.close());

const cron = (minutesAhead: number) =>
  api.send(`/cdn-cgi/handler/scheduled?time=${Date.now() + minutesAhead * 60_000}`);

test('deployed without a token, it refuses everything but /health', async () => {
  const deployed = new Client(api.url);
  expect((await deployed.send('/health')).status).toBe(200);
  for (const path of ['/', '/page.js', '/openapi.json', '/v1/runs', '/ready'])
    await expectProblem(deployed.send(path), 503, /FARELOOP_TOKEN/);
  await expectProblem(deployed.post('/v1/runs', tiny), 503, /FARELOOP_TOKEN/);
});

test('/ready names a queue that has left a run waiting, and there are no metrics', async () => {
  // The unfinished run of the fixture has been silent since it was written.
  expect(await api.get('/ready')).toMatchObject({ ready: false, causes: [{ part: 'queue' }], workers: null });
  await expectProblem(api.send('/metrics'), 404, /ready/);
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

test('D1 and R2 may be away for longer than the retries of the queue last', async () => {
  const ids = [await api.start({ ...tiny, name: 'D1 away' }), await api.start({ ...tiny, name: 'R2 away' })];
  for (const id of ids) expect(await api.ended(id)).toMatchObject({ status: 'done', progress: { done: 2 } });
});

test.each([
  ['DATABASE', 'database', /^D1: /],
  ['ARTIFACTS', 'storage', /^R2: /],
])('/ready names %s while it is away', async (binding, part, message) => {
  const response = await api.send('/ready', { headers: { 'Test-Away': binding } });
  expect([response.status, (await response.json()).causes]).toEqual([
    503,
    [{ part, message: expect.stringMatching(message) }],
  ]);
});

test('a request that meets a fault of the storage is told to come again', async () => {
  const response = await api.post('/v1/runs', tiny, { 'Test-Away': 'DATABASE' });
  expect(response.headers.get('Retry-After')).toBe('30');
  await expectProblem(response, 503, /storage failed.*D1/);
});

test('a database of format 1 is migrated, and its runs go on', async () => {
  const named = async (name: string) => (await api.get(`/v1/runs?search=${name}`)).runs.at(-1);
  expect(await named('finished')).toMatchObject({ status: 'done', progress: { done: 2, total: 2 } });
  const [interrupted, broken] = [await named('interrupted'), await named('broken')];
  await cron(30);
  expect((await api.summary(interrupted.id)).provenance.device).toMatch(/^format 1 \+ /);
  await api.post(`/v1/runs/${broken.id}/resume`);
  expect((await api.summary(broken.id)).provenance.simulations).toBe(2);
});
