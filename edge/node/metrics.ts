import { VERSION } from '../../engine/support/version.js';
import { PARTS, type Readiness } from '../readiness.js';
import { runSchema } from '../run.js';
import type { RunStore } from '../store.js';
import type { Backlog } from './backlog.js';
import { freeBytes } from './disk.js';

/** By its labels, as `{name="value"}`, or by a suffix. No label holds a user's text. */
type Samples = Iterable<readonly [labels: string, value: number]>;

/** A family in Prometheus's text format. One whose value is not known just now is left out. */
function family(name: string, type: string, help: string, samples: number | Samples | undefined): string {
  if (samples === undefined) return '';
  const lines = [...(typeof samples === 'number' ? [['', samples]] : samples)].map(
    ([labels, value]) => `${name}${labels} ${value}\n`,
  );
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}

const gauge = (name: string, help: string, samples: number | Samples | undefined): string =>
  family(`fareloop_${name}`, 'gauge', help, samples);
const counter = (name: string, help: string, samples: number | Samples): string =>
  family(`fareloop_${name}_total`, 'counter', help, samples);

const BUCKET_SECONDS = [0.005, 0.025, 0.1, 0.5, 2.5, 10, 30, Infinity];

export class Metrics {
  private readonly requests = new Map<string, number>();
  private readonly buckets = BUCKET_SECONDS.map(() => 0);
  private requestSeconds = 0;

  constructor(
    private readonly store: RunStore,
    private readonly backlog: Backlog,
    private readonly folder: string,
  ) {}

  /** Counts a request, and its time until the headers of the answer. */
  async measure(answer: () => Response | Promise<Response>): Promise<Response> {
    const started = performance.now();
    const response = await answer();
    const seconds = (performance.now() - started) / 1000;
    const labels = `{code="${response.status}"}`;
    this.requests.set(labels, (this.requests.get(labels) ?? 0) + 1);
    this.requestSeconds += seconds;
    for (const [at, most] of BUCKET_SECONDS.entries()) if (seconds <= most) this.buckets[at]++;
    return response;
  }

  async text({ ready, causes, queue, workers, machines }: Readiness): Promise<string> {
    const counts = await this.store.countByStatus().catch(() => undefined);
    const runs: Samples | undefined =
      counts &&
      runSchema.shape.status.options.map((status) => [
        `{status="${status}"}`,
        counts.find((count) => count.status === status)?.runs ?? 0,
      ]);
    const faults: Samples = PARTS.map((part) => [
      `{part="${part}"}`,
      Number(causes.some((cause) => cause.part === part)),
    ]);
    const durations: Samples = [
      ...BUCKET_SECONDS.map(
        (most, at) => [`_bucket{le="${most === Infinity ? '+Inf' : most}"}`, this.buckets[at]] as const,
      ),
      ['_sum', this.requestSeconds],
      ['_count', this.buckets.at(-1)!],
    ];
    const { user, system } = process.cpuUsage();
    const free = await freeBytes(this.folder).catch(() => undefined);
    return [
      gauge('build_info', 'The version, as a label.', [[`{version="${VERSION}"}`, 1]]),
      gauge('ready', '1 while runs can be computed and stored.', Number(ready)),
      gauge('fault', '1 for each part that keeps the server from being ready.', faults),
      gauge('runs', 'Stored runs.', runs),
      gauge('queue_simulations', 'Simulations that queued and running runs lack.', queue?.simulations),
      gauge('queue_seconds', 'Their planned time on one core.', queue?.seconds),
      gauge('workers', 'Workers, or 1 for a server that computes itself.', workers?.count),
      gauge('worker_threads', 'Simulations that they compute at once.', workers?.threads),
      gauge(
        'machines',
        'Attached machines that are there.',
        machines?.filter(({ state }) => state !== 'away').length,
      ),
      gauge('disk_free_bytes', 'Free space for the data folder.', free),
      counter('simulations', 'Simulations finished.', this.backlog.finishedSimulations),
      counter('http_requests', 'Requests answered.', this.requests),
      family('fareloop_http_request_duration_seconds', 'histogram', 'Time until the answer.', durations),
      family('process_cpu_seconds_total', 'counter', 'CPU time of all threads.', (user + system) / 1e6),
      family('process_resident_memory_bytes', 'gauge', 'Memory of all threads.', process.memoryUsage.rss()),
      family('process_start_time_seconds', 'gauge', 'Since 1970.', performance.timeOrigin / 1000),
    ].join('');
  }
}
