import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Client } from '../../test/helpers/edge/client.js';
import { Hosts } from '../../test/helpers/edge/hosts.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { expectProblem } from '../../test/suites/contract/subject.js';

const TOKEN = 'a-token-for-tests';
const hosts = new Hosts();
let api: Client;
beforeAll(async () => {
  api = new Client((await hosts.serve(['--workers', '1'], TOKEN)).url, { Authorization: `Bearer ${TOKEN}` });
});
afterAll(() => hosts.close());

/** Each sample by its name and labels, after a check that it follows the type of its family. */
async function metrics(): Promise<Record<string, number>> {
  const samples = {};
  let family = '';
  for (const line of (await (await api.send('/metrics')).text()).trimEnd().split('\n')) {
    family = /^# TYPE (\w+) (gauge|counter|histogram)$/.exec(line)?.[1] ?? family;
    if (line.startsWith('#')) continue;
    expect(line).toMatch(new RegExp(`^${family}(_bucket|_sum|_count)?({\\w+="[^"]*"})? [\\d.e+-]+$`));
    samples[line.split(' ')[0]] = Number(line.split(' ')[1]);
  }
  return samples;
}

test('the metrics need the token, and count what has happened', async () => {
  await expectProblem(new Client(api.url).send('/metrics'), 401, /token/);
  await api.summary(await api.start(tiny));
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

test.skipIf(!existsSync('/dev/full'))(
  'a full disk shows in /ready and the metrics, and not in /health',
  async () => {
    const probe = join(hosts.folder, 'data', '.probe');
    symlinkSync('/dev/full', probe);
    const response = await api.send('/ready');
    const { causes } = await response.json();
    expect([response.status, causes]).toEqual([
      503,
      [{ part: 'storage', message: expect.stringContaining('no space left') }],
    ]);
    expect(await metrics()).toMatchObject({ fareloop_ready: 0, 'fareloop_fault{part="storage"}': 1 });
    expect((await api.send('/health')).status).toBe(200);
    rmSync(probe);
    expect((await api.send('/ready')).status).toBe(200);
  },
);

test('a long simulation shows its progress, and a small run passes it although it holds the only thread', async () => {
  const long = await api.start({ ...tiny, markets: ['domestic'], replications: 1, departures: 100_000 });
  const first = await api.when(long, ({ shareDone }) => shareDone > 0);
  expect((await api.ended(await api.start(tiny))).status).toBe('done');
  const later = await api.when(long, ({ shareDone }) => shareDone > first.shareDone);
  expect(later.progress.done).toBe(0);
});
