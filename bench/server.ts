import { setTimeout as sleep } from 'node:timers/promises';
import { isActive } from '../edge/status.js';
import { builtInStudies } from '../experiments/studies.js';
import { Client } from '../test/helpers/edge/client.js';
import { Hosts } from '../test/helpers/edge/hosts.js';
import { atLeast, atMost, duration, printTable, RATIO_HEADER, ratioRow, verdict } from './lib/report.js';
import { bestOf, secondsOf } from './lib/timing.js';

const study = { markets: ['domestic'], estimators: ['se', 'mle', 'ukf', 'pf'], replications: 16 };
const warmUp = { ...study, replications: 4, departures: 20, burnIn: 10 };
const CLIENTS = 4;
const PAUSE_MILLISECONDS = 10;

/** From submission until the report is stored, so drawing counts too. */
async function statusLatencies(api: Client): Promise<number[]> {
  const id = await api.start(study);
  const latencies: number[] = [];
  async function poll(): Promise<void> {
    for (let active = true; active; await sleep(PAUSE_MILLISECONDS))
      latencies.push(await secondsOf(async () => (active = isActive(await api.run(id)))));
  }
  await Promise.all(Array.from({ length: CLIENTS }, poll));
  await api.summary(id);
  return latencies.sort((a, b) => a - b);
}

function latencyRow(host: string, latencies: number[]): string[] {
  const [median, slow, slowest] = [0.5, 0.99, 1].map(
    (share) => latencies[Math.ceil(share * latencies.length) - 1],
  );
  return [
    host,
    String(latencies.length),
    ...[median, slowest, slow].map(duration),
    ...verdict(1000 * slow, atMost(50, ' ms')),
  ];
}

/** From submission until a run of one simulation has it, while a run of `large` holds the workers. */
async function waitBehind(api: Client, large: object): Promise<string> {
  const id = await api.start({ ...study, ...large });
  await api.when(id, ({ shareDone = 0 }) => shareDone > 0);
  const small = { ...warmUp, estimators: ['ukf'], replications: 1 };
  const seconds = await secondsOf(async () =>
    api.when(await api.start(small), ({ progress }) => progress.done > 0),
  );
  await api.send(`/v1/runs/${id}`, { method: 'DELETE' });
  return duration(seconds);
}

const waits = async (api: Client): Promise<string[]> => [
  await waitBehind(api, { replications: 2250 }),
  await waitBehind(api, { departures: 100_000 }),
];

interface Timed {
  seconds: number;
  results: string;
}

/** As a client sees it. The event stream takes less from the workers' cores than polling would. */
async function timeStudy(api: Client, timed: object, rounds: number): Promise<Timed> {
  await api.summary(await api.start(warmUp));
  let id = '';
  const seconds = await bestOf(rounds, () =>
    secondsOf(async () => (await api.send(`/v1/runs/${(id = await api.start(timed))}/events`)).text()),
  );
  return { seconds, results: JSON.stringify((await api.summary(id)).results) };
}

/** Drawing the report takes as long for either study, and no worker helps with it. */
const timeBoth = async (api: Client): Promise<Timed[]> => [
  await timeStudy(api, study, 2),
  await timeStudy(api, builtInStudies.get('paper')!, 1),
];

const hosts = new Hosts();
try {
  const alone = await hosts.serve();
  const onThreads = await statusLatencies(new Client(alone.url));
  const waitsOnThreads = await waits(new Client(alone.url));
  await alone.kill('SIGTERM');

  const redis = await hosts.redis();
  const api = new Client((await hosts.serve(['--redis', redis.url])).url);
  await hosts.worker(redis.url);
  const one = await timeBoth(api);
  await hosts.worker(redis.url);
  const two = await timeBoth(api);
  if (one.some(({ results }, at) => results !== two[at].results))
    throw new Error('one worker and two disagree');
  const onWorkers = await statusLatencies(api);

  printTable(`Status requests of ${CLIENTS} clients while a study computes`, [
    ['computed by', 'requests', 'median', 'slowest', '99th percentile', 'target', ''],
    latencyRow('two threads', onThreads),
    latencyRow('two workers', onWorkers),
  ]);
  printTable('A study of one simulation, from submission until it is computed', [
    ['computed by', 'behind 9,000 simulations', 'behind simulations of minutes'],
    ['two threads', ...waitsOnThreads],
    ['two workers', ...(await waits(api))],
  ]);
  printTable('Workers of one thread each, through Redis', [
    RATIO_HEADER,
    ...['64 simulations', 'paper'].map((name, at) =>
      ratioRow(`two workers against one, ${name}`, two[at].seconds, one[at].seconds, atLeast(1.7)),
    ),
  ]);
} finally {
  await hosts.close();
}
