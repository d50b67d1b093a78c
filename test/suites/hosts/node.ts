import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startFareloop } from '../../helpers/command.js';
import { Client } from '../../helpers/edge/client.js';
import { until } from '../../helpers/edge/hosts.js';
import { tiny } from '../../helpers/edge/studies.js';
import { expectProblem, type Subject } from '../contract/subject.js';

/** A server of one thread and frequent checkpoints, which has had no request yet. */
export function nodeSuite(subject: Subject) {
  /** Each sample by its name and labels, after a check that it follows the type of its family. */
  async function metrics(): Promise<Record<string, number>> {
    const samples = {};
    let family = '';
    for (const line of (await (await subject.api.send('/metrics')).text()).trimEnd().split('\n')) {
      family = /^# TYPE (\w+) (gauge|counter|histogram)$/.exec(line)?.[1] ?? family;
      if (line.startsWith('#')) continue;
      expect(line).toMatch(new RegExp(`^${family}(_bucket|_sum|_count)?({\\w+="[^"]*"})? [\\d.e+-]+$`));
      samples[line.split(' ')[0]] = Number(line.split(' ')[1]);
    }
    return samples;
  }

  test('the metrics need the token, and count what has happened', async () => {
    await expectProblem(new Client(subject.api.url).send('/metrics'), 401, /token/);
    await subject.api.summary(await subject.api.start(tiny));
    const samples = await metrics();
    expect(samples).toMatchObject({
      fareloop_ready: 1,
      'fareloop_runs{status="done"}': 1,
      'fareloop_runs{status="failed"}': 0,
      fareloop_queue_simulations: 0,
      fareloop_worker_threads: 1,
      fareloop_simulations_total: 2,
      'fareloop_http_requests_total{code="401"}': 1,
      'fareloop_http_requests_total{code="202"}': 1,
    });
    expect(samples['fareloop_http_request_duration_seconds_bucket{le="+Inf"}']).toBe(
      2 + samples['fareloop_http_requests_total{code="200"}'],
    );
  });

  test('publish says that its token is wrong, and keeps it to itself', async () => {
    const words = ['publish', subject.local.folder, '--to', subject.api.url];
    const { status, stderr } = await startFareloop(words, {
      env: { ...process.env, FARELOOP_TOKEN: 'secret' },
    }).done;
    expect([status, stderr]).toEqual([2, expect.stringMatching(/FARELOOP_TOKEN, and this one is wrong\n$/)]);
    expect(stderr).not.toContain('secret');
  });

  test.skipIf(!existsSync('/dev/full'))(
    'a full disk shows in /ready and the metrics, and not in /health',
    async () => {
      const probe = join(subject.folder, 'data', '.probe');
      symlinkSync('/dev/full', probe);
      const response = await subject.api.send('/ready');
      const { causes } = await response.json();
      expect([response.status, causes]).toEqual([
        503,
        [{ part: 'storage', message: expect.stringContaining('no space left') }],
      ]);
      expect(await metrics()).toMatchObject({ fareloop_ready: 0, 'fareloop_fault{part="storage"}': 1 });
      expect((await subject.api.send('/health')).status).toBe(200);
      rmSync(probe);
      expect((await subject.api.send('/ready')).status).toBe(200);
    },
  );

  test('a long simulation shows its progress, and a small run passes it although it holds the only thread', async () => {
    const long = await subject.api.start({
      ...tiny,
      markets: ['domestic'],
      replications: 1,
      departures: 100_000,
    });
    const first = await subject.api.when(long, ({ shareDone }) => shareDone > 0);
    expect((await subject.api.ended(await subject.api.start(tiny))).status).toBe('done');
    const later = await subject.api.when(long, ({ shareDone }) => shareDone > first.shareDone);
    expect(later.progress.done).toBe(0);
    const checkpoints = join(subject.folder, 'data', 'checkpoints');
    await until('a checkpoint', () => existsSync(checkpoints));
    await subject.api.post(`/v1/runs/${long}/cancel`);
    await until('the checkpoint to go', () => !existsSync(checkpoints));
  });

  test('long operations hold up no short one, and are dropped when their clients have gone', async () => {
    const simulate = (parts: object, signal?: AbortSignal) =>
      subject.api.form('/v1/histories', { market: 'domestic', ...parts }, signal);
    const leaving = new AbortController();
    const long = { estimator: '{type: pf, particles: 10000}', departures: '800' };
    let answered = 0;
    // As many as there are threads of both kinds.
    for (let client = 0; client < 4; client++)
      simulate(long, leaving.signal).then(
        () => answered++,
        () => {},
      );
    for (let client = 0; client < 2; client++) expect((await simulate({ departures: '2' })).status).toBe(200);
    expect(answered).toBe(0);
    leaving.abort();
    await until(
      'all to be dropped',
      async () => (await metrics())['fareloop_http_requests_total{code="499"}'] === 4,
    );
  });
}
