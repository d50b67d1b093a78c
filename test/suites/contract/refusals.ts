import { describe, expect, test } from 'vitest';
import { Client } from '../../helpers/edge/client.js';
import { MARKET_FILE, smallMarket, tiny } from '../../helpers/edge/studies.js';
import { expectProblem, type Subject } from './subject.js';

/** The server must have had no machine. */
export function refusalsContract(subject: Subject) {
  const limits = async () => (await subject.api.get('/v1/catalog')).limits;

  test('every /v1 route needs the token, and the page and the description do not', async () => {
    const stranger = new Client(subject.api.url);
    const { paths } = await stranger.get('/openapi.json');
    const routes = Object.entries(paths)
      .filter(([path]) => path.startsWith('/v1/'))
      .flatMap(([path, methods]) =>
        Object.keys(methods).map((method) => [path.replaceAll(/{\w+}/g, 'x'), method]),
      );
    expect(routes.length).toBeGreaterThan(10);
    for (const [path, method] of routes) await expectProblem(stranger.send(path, { method }), 401, /token/);
    for (const wrong of [subject.token.slice(0, -1), `${subject.token}x`, '']) {
      const response = await stranger.send('/v1/runs', { headers: { Authorization: `Bearer ${wrong}` } });
      expect([response.status, response.headers.get('WWW-Authenticate')]).toEqual([401, 'Bearer']);
    }
    for (const path of ['/', '/page.js', '/page.css', '/health'])
      expect((await stranger.send(path)).status).toBe(200);
    await expectProblem(stranger.send('/nowhere'), 404, /openapi/);
  });

  describe.each(['/v1/runs', '/v1/sizes'])('%s refuses', (path) => {
    const send = (body: unknown) => subject.api.post(path, body);

    test('a wrong study, field by field', async () => {
      const wrong = { ...tiny, estimators: ['ukf', { type: 'pf', particles: 0 }], replicatons: 3 };
      const { errors } = await expectProblem(send(wrong), 422, /did you mean "replications"/);
      expect(errors.map(({ field }) => field)).toContain('estimators[1].particles');
      await expectProblem(send({ ...tiny, burnIn: 6 }), 422, /^burnIn/);
      await expectProblem(send('{"markets": ['), 400, /not valid JSON/);
      await expectProblem(send('['.repeat(5000)), 400, /nests deeper/);
      await expectProblem(send(''), 400, /empty/);
    });

    test('a market past a limit, in plain words', async () => {
      const sliceEdges = Array.from({ length: 402 }, (_, at) => 401 - at);
      const { detail } = await expectProblem(
        send({ ...tiny, markets: [{ ...smallMarket, sliceEdges }] }),
        422,
        /sliceEdges.*at most/,
      );
      expect(detail).not.toMatch(/expected array|<=/);
    });

    test('a study that names a file', async () => {
      await expectProblem(send({ ...tiny, markets: [MARKET_FILE] }), 422, /unknown market/);
      await expectProblem(send({ ...tiny, estimators: [{ type: './own.js' }] }), 422, /local module/);
      await expectProblem(
        send({ ...tiny, modules: { ukf: { path: './own.js', sha256: '' } } }),
        422,
        /unknown key "modules"/,
      );
    });

    test('too much work, and names the alternative', async () => {
      const { simulations } = await limits();
      const long = { ...tiny, markets: ['domestic'], departures: 100_000 };
      await expectProblem(send({ ...tiny, replications: simulations + 1 }), 422, /simulations.*fareloop run/);
      await expectProblem(
        send({ ...long, estimators: [{ type: 'pf', particles: 1e6 }], replications: 1000 }),
        422,
        /CPU time, and even an attached machine allows 365 days.*fareloop publish/,
      );
      await expectProblem(
        send({ ...long, estimators: [{ type: 'pf', particles: 1e6 }], replications: 1 }),
        422,
        /one simulation.*fareloop attach.*fareloop publish/,
      );
      await expectProblem(
        send({
          ...long,
          estimators: ['ukf', { type: 'pf', particles: 20_000 }],
          replications: simulations / 2,
        }),
        422,
        /CPU time.*fareloop attach.*fareloop publish/,
      );
    });
  });

  test('a body past the limit gets 413, with or without a stated length', async () => {
    const body = JSON.stringify(tiny).padEnd((await limits()).studyBytes + 1);
    await expectProblem(subject.api.post('/v1/sizes', body), 413, /1 MB/);
    await expectProblem(
      subject.api.send('/v1/runs', { method: 'POST', body: new Blob([body]).stream(), duplex: 'half' }),
      413,
      /1 MB/,
    );
    expect((await subject.api.post('/v1/sizes', body.slice(0, -1))).status).toBe(200);
  });
}
