import { request } from 'node:http';
import { expect, test } from 'vitest';
import { builtInStudies } from '../../../experiments/studies.js';
import { Client } from '../../helpers/edge/client.js';
import { until } from '../../helpers/edge/hosts.js';
import { tiny } from '../../helpers/edge/studies.js';
import { expectProblem, type Subject } from '../contract/subject.js';

/** The Worker of faulty-worker.ts, on the fixture of format 1. It is left with no run unfinished. */
export function workerdSuite(subject: Subject) {
  const cron = (minutesAhead: number) =>
    subject.api.send(`/cdn-cgi/handler/scheduled?time=${Date.now() + minutesAhead * 60_000}`);

  test('deployed without a token, it refuses everything but /health', async () => {
    const deployed = new Client(subject.api.url, { 'Test-Tokenless': 'true' });
    expect((await deployed.send('/health')).status).toBe(200);
    for (const path of ['/', '/page.js', '/openapi.json', '/v1/runs', '/ready'])
      await expectProblem(deployed.send(path), 503, /FARELOOP_TOKEN/);
    await expectProblem(deployed.post('/v1/runs', tiny), 503, /FARELOOP_TOKEN/);
  });

  test('/ready names a queue that has left a run waiting, and there are no metrics', async () => {
    // The unfinished run of the fixture has been silent since it was written.
    expect(await subject.api.get('/ready')).toMatchObject({
      ready: false,
      causes: [{ part: 'queue' }],
      workers: null,
    });
    await expectProblem(subject.api.send('/metrics'), 404, /ready/);
  });

  test('it takes the study of the paper, and refuses a simulation that cannot fit a Worker', async () => {
    expect((await subject.api.post('/v1/sizes', builtInStudies.get('paper'))).status).toBe(200);
    const study = (particles: number, departures: number) => ({
      markets: ['domestic'],
      estimators: [{ type: 'pf', particles }],
      departures,
    });
    await expectProblem(
      subject.api.post('/v1/runs', study(100_000, 51)),
      422,
      /of memory.*fareloop attach.*fareloop publish/,
    );
    await expectProblem(
      subject.api.post('/v1/runs', study(5000, 50_000)),
      422,
      /one simulation.*CPU time.*fareloop publish/,
    );
  });

  test('a long operation holds up no short one, and is dropped when its client has gone', async () => {
    const long = { market: 'domestic', estimator: '{type: pf, particles: 4000}', departures: '200' };
    const headers = {
      Authorization: `Bearer ${subject.token}`,
      'Content-Type': 'application/x-www-form-urlencoded',
    };
    const leaving = request(`${subject.api.url}/v1/histories`, { method: 'POST', headers }).on(
      'error',
      () => {},
    );
    await new Promise((sent) => leaving.end(String(new URLSearchParams(long)), sent));
    for (let client = 0; client < 2; client++)
      await subject.api.form('/v1/histories', { market: 'domestic', departures: '2' });
    // By itself, workerd notices only a connection that is reset.
    leaving.socket.resetAndDestroy();
    const statuses = await until('its end', async () => {
      const seen = await (await subject.api.send('/', { headers: { 'Test-Statuses': 'true' } })).json();
      return seen.length === 3 && seen;
    });
    expect(statuses).toEqual([200, 200, 499]);
  });

  test('a message that comes twice counts once', async () => {
    const study = { ...tiny, replications: 5 };
    const [once, twice] = [
      await subject.api.start(study),
      await subject.api.start({ ...study, name: 'twice' }),
    ];
    expect((await subject.api.summary(twice)).results).toEqual((await subject.api.summary(once)).results);
    expect((await subject.api.run(twice)).progress).toEqual({ done: 5, total: 5 });
  });

  test('a run whose messages were never sent is taken up by the cron trigger', async () => {
    const id = await subject.api.start({ ...tiny, name: 'lost' });
    await cron(0);
    await subject.api.ended(await subject.api.start(tiny));
    expect((await subject.api.run(id)).status).toBe('queued');
    await cron(30);
    expect((await subject.api.ended(id)).status).toBe('done');
  });

  test('a simulation that keeps failing or stopping the Worker fails its run, and D1 or R2 being away does not', async () => {
    const names = ['failing', 'stopped', 'D1 away', 'R2 away'];
    const ids = await Promise.all(names.map((name) => subject.api.start({ ...tiny, name })));
    const ended = [];
    for (const id of ids) ended.push(await subject.api.ended(id));
    expect(ended).toMatchObject([
      { status: 'failed', error: expect.stringMatching(/^Simulating ukf on small .* the row is too large$/) },
      { status: 'failed', error: expect.stringMatching(/^Simulating ukf on small .* memory or CPU time/) },
      { status: 'done', progress: { done: 2 } },
      { status: 'done', progress: { done: 2 } },
    ]);
  });

  test.each([
    ['DATABASE', 'database', /^D1: /],
    ['ARTIFACTS', 'storage', /^R2: /],
  ])('/ready names %s while it is away', async (binding, part, message) => {
    const response = await subject.api.send('/ready', { headers: { 'Test-Away': binding } });
    expect([response.status, (await response.json()).causes]).toEqual([
      503,
      [{ part, message: expect.stringMatching(message) }],
    ]);
  });

  test('a request that meets a fault of the storage is told to come again', async () => {
    const response = await subject.api.post('/v1/runs', tiny, { 'Test-Away': 'DATABASE' });
    expect(response.headers.get('Retry-After')).toBe('30');
    await expectProblem(response, 503, /storage failed.*D1/);
  });

  test('a database of format 1 is migrated, and its runs go on', async () => {
    const named = async (name: string) => (await subject.api.get(`/v1/runs?search=${name}`)).runs.at(-1);
    expect(await named('finished')).toMatchObject({ status: 'done', progress: { done: 2, total: 2 } });
    const [interrupted, broken] = [await named('interrupted'), await named('broken')];
    await cron(30);
    expect((await subject.api.summary(interrupted.id)).provenance.device).toMatch(/^format 1 \+ /);
    await subject.api.post(`/v1/runs/${broken.id}/resume`);
    expect((await subject.api.summary(broken.id)).provenance.simulations).toBe(2);
  });
}
