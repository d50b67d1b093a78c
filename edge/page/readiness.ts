import type { Readiness } from '../readiness.js';
import { fill, h } from './dom.js';
import { count, duration } from './format.js';

const REFRESH_MILLISECONDS = 5000;

function describeLoad({ queue, workers }: Readiness): string {
  const waiting =
    queue &&
    (queue.runs === 0
      ? 'nothing is waiting'
      : `${count(queue.simulations, 'simulation')} to go in ${count(queue.runs, 'run')}, planned at ${duration(queue.seconds)} on one core`);
  const computing = workers && `${count(workers.count, 'worker')} with ${count(workers.threads, 'thread')}`;
  return [computing, waiting].filter(Boolean).join(' · ');
}

/** Whether the server can compute, and what is waiting. It keeps itself up to date until `signal` is aborted. */
export function serverStatus(signal: AbortSignal): HTMLElement {
  const causes = h('p', { class: 'problem', role: 'status' });
  const load = h('p', { class: 'hint' });

  async function refresh(): Promise<void> {
    const readiness: Readiness | null = await fetch('ready', { signal })
      .then((response) => response.json())
      .catch(() => null);
    if (signal.aborted) return;
    const text = readiness?.causes?.map(({ message }) => message).join('\n') ?? 'The server does not answer.';
    // A screen reader would say the same cause again.
    if (causes.textContent !== text) fill(causes, text);
    fill(
      load,
      readiness?.causes && `Server ${readiness.ready ? 'ready' : 'not ready'} · ${describeLoad(readiness)}`,
    );
    setTimeout(refresh, REFRESH_MILLISECONDS);
  }

  void refresh();
  return h('div', { class: 'server' }, load, causes);
}
