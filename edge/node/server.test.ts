import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createClient } from '@libsql/client/sqlite3';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fromRoot, scratchFolder, startFareloop } from '../../test/helpers/command.js';
import { Client } from '../../test/helpers/edge/client.js';
import { freePort, Hosts } from '../../test/helpers/edge/hosts.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { expectProblem } from '../../test/suites/contract/subject.js';
import { migrations } from '../assets.js';

const hosts = new Hosts();
const data = join(hosts.folder, 'data');
let api: Client;
beforeAll(async () => {
  cpSync(fromRoot('test/fixtures/server-v1'), data, { recursive: true });
  api = new Client((await hosts.serve()).url);
});
afterAll(() => hosts.close());

async function expectFailure(words: string[], status: number, message: RegExp, token = '') {
  const answer = await startFareloop(words, { env: { ...process.env, FARELOOP_TOKEN: token } }).done;
  expect(answer).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(answer.stderr).not.toMatch(/\n\s+at |secret/);
}

describe('a data folder of format 1', () => {
  const named = async (name: string) => (await api.get(`/v1/runs?search=${name}`)).runs[0];

  test('still has its runs and their artifacts', async () => {
    const finished = await named('finished');
    expect(finished).toMatchObject({ status: 'done', progress: { done: 2, total: 2 } });
    expect(await api.summary(finished.id)).toMatchObject({ formatVersion: 1, study: { name: 'finished' } });
    expect(await named('stopped')).toMatchObject({ status: 'cancelled' });
    expect(await named('broken')).toMatchObject({ status: 'failed', error: 'the matrix is singular' });
  });

  test('finishes its unfinished run from the row that it holds', async () => {
    const { id } = await named('interrupted');
    expect((await api.summary(id)).provenance).toMatchObject({
      simulations: 2,
      device: expect.stringMatching(/^format 1 \+ /),
    });
    expect((await api.get(`/v1/runs/${id}/study`)).covariance).toBe('dense');
  });

  test('resumes its cancelled run, whose rows the first release did not keep', async () => {
    const { id } = await named('stopped');
    expect(await (await api.post(`/v1/runs/${id}/resume`)).json()).toMatchObject({
      progress: { done: 0 },
      shareDone: 0,
    });
    expect(await api.summary(id)).toMatchObject({
      study: { covariance: 'dense' },
      provenance: { simulations: 2 },
    });
  });
});

describe('without a token', () => {
  test('only names of loopback are answered', async () => {
    const { port } = new URL(api.url);
    for (const name of ['localhost', '127.0.0.1', '[::1]'])
      expect(await api.rawStatus('/v1/runs', { Host: `${name}:${port}` })).toBe(200);
    for (const name of ['site.example', 'localhost.site.example', '127.0.0.1.site.example'])
      for (const path of ['/', '/v1/runs'])
        expect(await api.rawStatus(path, { Host: `${name}:${port}` })).toBe(403);
  });

  test('another site can link to the page and do nothing else', async () => {
    for (const Origin of ['https://site.example', 'null', 'http://127.0.0.1:1'])
      await expectProblem(
        api.post('/v1/runs', tiny, { Origin, 'Content-Type': 'text/plain' }),
        403,
        /other sites/,
      );
    const link = { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Dest': 'document' };
    expect([await api.rawStatus('/', link), await api.rawStatus('/v1/runs', link)]).toEqual([200, 403]);
    expect((await api.post('/v1/sizes', tiny, { Origin: api.url })).status).toBe(200);
  });

  test('another --host is refused', () =>
    expectFailure(['serve', '--host', '0.0.0.0', '--data', scratchFolder()], 2, /--host.*FARELOOP_TOKEN/));
});

describe('serve says why it cannot start', () => {
  test('on a port or a folder that another server has', async () => {
    await expectFailure(
      ['serve', '--port', new URL(api.url).port, '--data', scratchFolder()],
      1,
      /port is in use/,
    );
    await expectFailure(['serve', '--port', '0', '--data', data], 1, /another server is using it/);
  });

  test('on a database of a newer format', async () => {
    const newer = scratchFolder();
    const client = createClient({ url: pathToFileURL(join(newer, 'runs.db')).href });
    await client.executeMultiple(`${migrations.join('')} UPDATE server SET format_version = 99;`);
    client.close();
    await expectFailure(
      ['serve', '--port', '0', '--data', newer],
      2,
      /runs\.db: .*format 99, from a newer fareloop/,
    );
  });

  test('without its Redis, and keeps the password to itself', async () => {
    const url = `redis://:secret@127.0.0.1:${await freePort()}`;
    await expectFailure(
      ['serve', '--port', '0', '--data', scratchFolder(), '--redis', url],
      1,
      /cannot use Redis at 127.*ECONNREFUSED/,
    );
    await expectFailure(['worker', '--redis', '127.0.0.1:6379'], 2, /--redis: expected a URL/);
  });
});

test('publish and attach say when the server is away', async () => {
  const url = `http://127.0.0.1:${await freePort()}`;
  const away = /cannot reach.*ECONNREFUSED/;
  await expectFailure(['publish', fromRoot('test/fixtures/run-v1'), '--to', url], 1, away, 'secret');
  await expectFailure(['attach', url, '--backend', 'wasm'], 1, away, 'secret');
});
