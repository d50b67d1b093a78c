import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Client, readinessWith } from '../../test/helpers/edge/client.js';
import { Hosts, until } from '../../test/helpers/edge/hosts.js';
import { pastWorker, runLocally, tiny } from '../../test/helpers/edge/studies.js';
import { startWorkerd } from '../../test/helpers/edge/workerd.js';
import { findProgram } from '../../test/helpers/programs.js';
import { hasSoftwareGpu } from '../../test/helpers/software-gpu.js';
import { migrations } from '../assets.js';

/* The real command on real servers. test/suites/contract/machines.ts has the rules of claims. */

const TOKEN = 'a-token-for-tests';
const study = { ...pastWorker, replications: 4 };

const scratch = new Hosts();
let results: unknown;
beforeAll(async () => void ({ results } = await runLocally(study, scratch.folder)));
afterAll(() => scratch.close());

function newHosts() {
  const hosts = new Hosts();
  onTestFinished(() => hosts.close());
  return hosts;
}

describe.each([
  ['Node', (hosts: Hosts) => hosts.serve(['--workers', '0'], TOKEN)],
  ['workerd', (hosts: Hosts) => startWorkerd(hosts, 'edge/cloudflare/worker.ts', TOKEN, migrations)],
])('attached to %s', (_, start) => {
  let api: Client;
  beforeAll(async () => {
    const hosts = new Hosts();
    api = new Client((await start(hosts)).url, { Authorization: `Bearer ${TOKEN}` });
    return () => hosts.close();
  });
  const shown = async (name: string) =>
    (await api.get('/v1/catalog')).machines.find((each) => each.name === name);

  test.skipIf(!findProgram('redis-server'))(
    'a run outlives a killed machine, and one with Redis behind it finishes it to the digits of fareloop run',
    async () => {
      const hosts = newHosts();
      const redis = await hosts.redis();
      const [alone, cluster] = await Promise.all([
        hosts.attach(api.url, ['--name', 'alone', '--lease', '3'], TOKEN),
        hosts.attach(api.url, ['--name', 'cluster', '--lease', '10', '--redis', redis.url], TOKEN),
      ]);
      const id = await api.start(study);
      expect(await api.when(id, ({ progress }) => progress.done > 0)).toMatchObject({ machine: 'alone' });
      await alone.kill('SIGKILL');
      // The other has no worker yet.
      await readinessWith(api, 'machines');
      const kept = await api.rows(id);
      expect(kept.length).toBeLessThan(4);

      await hosts.worker(redis.url);
      expect((await api.summary(id)).results).toEqual(results);
      expect(await api.rows(id)).toEqual(expect.arrayContaining(kept));
      expect(await shown('cluster')).toMatchObject({
        state: 'idle',
        threads: 1,
        backends: [{ name: 'wasm' }],
      });
      expect(await cluster.kill('SIGTERM')).toBe(0);
      expect((await shown('cluster')).state).toBe('away');
    },
  );

  test.skipIf(!hasSoftwareGpu)('a machine with a GPU shows it, and computes on it', async () => {
    await newHosts().attach(api.url, ['--name', 'gpu', '--backend', 'gpu'], TOKEN);
    const device = expect.stringMatching(/SwiftShader/i);
    expect((await shown('gpu')).backends).toEqual([{ name: 'gpu', device }]);
    // A cloud of that size would take a software device minutes, so the memory is that of a filter on the CPU.
    const estimators = [
      { type: 'pf', particles: 100 },
      { type: 'rbpf', particles: 200_000 },
    ];
    const id = await api.start({ ...tiny, estimators, replications: 1, departures: 3 });
    expect((await api.summary(id)).provenance).toMatchObject({ backend: 'gpu', device, simulations: 2 });
  });

  test('a wrong token is said at once', async () => {
    await expect(newHosts().attach(api.url, [], 'wrong')).rejects.toThrow(
      /FARELOOP_TOKEN, and this one is wrong/,
    );
  });
});

test('a machine that is started again goes on from its checkpoint, and drops that with a cancelled run', async () => {
  const hosts = newHosts();
  const api = new Client((await hosts.serve(['--workers', '0'])).url);
  const attach = () => hosts.attach(api.url, ['--checkpoint', '1']);
  const folder = join(hosts.folder, 'fareloop', 'checkpoints');
  const isSaved = () =>
    existsSync(folder) && readdirSync(folder).some((name) => name.endsWith('.checkpoint'));
  const first = await attach();
  const id = await api.start({ ...tiny, markets: ['domestic'], replications: 1, departures: 100_000 });
  await until('a checkpoint', isSaved);
  expect(await first.kill('SIGTERM')).toBe(0);

  const second = await attach();
  await until('it to go on', () => second.output().includes('goes on from its checkpoint'));
  await api.post(`/v1/runs/${id}/cancel`);
  await until('the checkpoint to go', () => !existsSync(folder));
});

test('a machine waits out a server that fails, and ends when that has become another version', async () => {
  const answers = [
    [404],
    [200, { runs: [] }],
    [502],
    [200, { runs: [] }],
    [409, { detail: 'It runs 9.9.9.' }],
  ];
  const server = createServer((_, response) => {
    const [status, body = {}] = answers.shift() ?? [204];
    response.writeHead(status).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const attach = () => newHosts().attach(`http://127.0.0.1:${server.address().port}`, ['--lease', '10']);

  await expect(attach()).rejects.toThrow(/takes no machines/);
  const machine = await attach();
  expect(await machine.exited()).toBe(2);
  expect(machine.output()).toMatch(/502.*trying again\n.*is back\nerror: .*It runs 9\.9\.9/);
});
