import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import { readinessWith } from '../../helpers/edge/client.js';
import { until } from '../../helpers/edge/hosts.js';
import { tiny } from '../../helpers/edge/studies.js';
import { mixedStudy, type Subject } from '../contract/subject.js';

/** A server whose Redis and workers are the subject's services. It is left without them. */
export function redisSuite(subject: Subject) {
  test('workers give the results of fareloop run, with every kind of kernel', async () => {
    expect((await subject.api.summary(await subject.api.start(mixedStudy))).results).toEqual(
      subject.local.results,
    );
  });

  test('a small run passes a long simulation, and /ready tells missing workers from a missing Redis', async () => {
    const { api, services } = subject;
    expect(await readinessWith(api)).toMatchObject({ status: 200, workers: { count: 2, threads: 2 } });
    await services.workers[1].kill('SIGTERM');
    const long = await api.start({ ...tiny, markets: ['domestic'], replications: 1, departures: 100_000 });
    expect((await api.when(long, ({ shareDone }) => shareDone > 0)).progress.done).toBe(0);
    expect((await api.ended(await api.start(tiny))).status).toBe('done');
    expect((await api.run(long)).progress.done).toBe(0);

    const checkpoints = join(subject.folder, 'fareloop', 'checkpoints');
    await until("the worker's checkpoint", () => existsSync(checkpoints));
    await api.post(`/v1/runs/${long}/cancel`);
    await until('the checkpoint to go', () => !existsSync(checkpoints));

    await services.workers[0].kill('SIGTERM');
    await api.post(`/v1/runs/${long}/resume`);
    expect(await readinessWith(api, 'workers')).toMatchObject({
      status: 503,
      causes: [{ message: expect.stringContaining('fareloop worker') }],
      queue: { runs: 1, simulations: 1 },
      workers: { count: 0 },
    });

    const client = new Redis(services.redis.url);
    await client.replicaof('127.0.0.1', new URL(services.redis.url).port).finally(() => client.disconnect());
    expect((await readinessWith(api, 'redis')).causes[0].message).toMatch(/replica/);
    await services.redis.kill();
    await readinessWith(api, 'redis');
    expect((await api.get('/health')).status).toBe('ok');
  });
}
