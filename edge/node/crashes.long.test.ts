import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Client } from '../../test/helpers/edge/client.js';
import { Hosts, until } from '../../test/helpers/edge/hosts.js';
import { runLocally, tiny } from '../../test/helpers/edge/studies.js';
import { findProgram } from '../../test/helpers/programs.js';
import { PREFIX, QUEUE } from './redis.js';

const study = { ...tiny, markets: ['domestic'], estimators: ['se', 'ukf'], replications: 50, departures: 60 };
const scratch = new Hosts();
let results: unknown;
beforeAll(async () => void ({ results } = await runLocally(study, scratch.folder)));
afterAll(() => scratch.close());

function newHosts() {
  const hosts = new Hosts();
  onTestFinished(() => hosts.close());
  return hosts;
}

/** Waits for more progress, and makes sure that the blow that follows lands in mid-run. */
async function advance(api: Client, id: string) {
  const before = (await api.run(id)).progress.done;
  const { progress } = await api.when(id, (run) => run.progress.done > before || run.status === 'done');
  expect(progress.done).toBeLessThan(progress.total);
  return progress.done;
}

async function expectWhole(api: Client, id: string) {
  expect(await api.summary(id)).toMatchObject({ results, provenance: { simulations: 100 } });
  expect((await api.run(id)).progress).toEqual({ done: 100, total: 100 });
}

test('a killed or stopped server goes on where it was, also with a run that it had only accepted', async () => {
  const hosts = newHosts();
  let server = await hosts.serve(['--workers', '1']);
  let api = new Client(server.url);
  const id = await api.start(study);
  const done = await advance(api, id);
  const waiting = await api.start(tiny);
  await server.kill('SIGKILL');

  server = await hosts.serve(['--workers', '1']);
  api = new Client(server.url);
  expect((await api.run(id)).progress.done).toBeGreaterThanOrEqual(done);
  await advance(api, id);
  await api.send(`/v1/runs/${id}/events`);
  expect(await server.kill('SIGTERM')).toBe(0);

  api = new Client((await hosts.serve()).url);
  await expectWhole(api, id);
  expect((await api.ended(waiting)).status).toBe('done');
});

describe.skipIf(!findProgram('redis-server'))('with Redis', () => {
  async function startCluster() {
    const hosts = newHosts();
    const redis = await hosts.redis();
    const [server, worker] = await Promise.all([
      hosts.serve(['--redis', redis.url]),
      hosts.worker(redis.url),
    ]);
    const api = new Client(server.url);
    return { hosts, redis, server, worker, api, id: await api.start(study) };
  }

  async function ask<T>(url: string, command: (redis: Redis) => Promise<T>) {
    const redis = new Redis(url);
    return command(redis).finally(() => redis.disconnect());
  }

  test('a run outlives a stopped worker, a killed worker and a killed server', async () => {
    const { hosts, redis, server, worker, api, id } = await startCluster();
    const inHand = () => ask(redis.url, (client) => client.llen(`${PREFIX}:${QUEUE}:active`));
    await advance(api, id);
    expect(await worker.kill('SIGTERM')).toBe(0);
    expect(await inHand()).toBe(0);

    const second = await hosts.worker(redis.url);
    await advance(api, id);
    await Promise.all([second.kill('SIGKILL'), server.kill('SIGKILL')]);
    expect(await inHand()).toBe(1);

    const [restarted] = await Promise.all([hosts.serve(['--redis', redis.url]), hosts.worker(redis.url)]);
    await expectWhole(new Client(restarted.url), id);
  });

  test('a run outlives a Redis that comes back empty, or with jobs that were counted already', async () => {
    const { hosts, redis, api, id } = await startCluster();
    const port = Number(new URL(redis.url).port);
    await advance(api, id);
    await redis.kill();
    const waiting = await api.start(tiny);
    const empty = await hosts.redis(port);

    await advance(api, id);
    await ask(redis.url, (client) => client.save());
    await advance(api, id);
    await empty.kill();
    await hosts.redis(port);

    await expectWhole(api, id);
    expect((await api.ended(waiting)).status).toBe('done');
    await until('Redis to be tidy', () =>
      ask(redis.url, async (client) => (await client.keys(`*${waiting}*`)).length === 0),
    );
  });
});
