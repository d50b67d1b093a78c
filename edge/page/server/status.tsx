import type { Readiness } from '../../readiness.js';
import { count, duration } from '../ui/format.js';
import { useLoad } from '../ui/hooks.js';
import { Hint } from '../ui/layout.js';
import { Machines } from './machines.js';

const REFRESH_MILLISECONDS = 5000;

async function readReadiness(signal: AbortSignal): Promise<Readiness> {
  const readiness: Readiness = await (await fetch('ready', { signal })).json();
  // A proxy may answer in the server's place.
  if (!readiness.causes) throw new Error('This is no answer of the server.');
  return readiness;
}

function describeLoad({ ready, queue, workers }: Readiness): string {
  const waiting =
    queue &&
    (queue.runs === 0
      ? 'nothing is waiting'
      : `${count(queue.simulations, 'simulation')} to go in ${count(queue.runs, 'run')}, planned at ${duration(queue.seconds)} on one core`);
  const computing = workers && `${count(workers.count, 'worker')} with ${count(workers.threads, 'thread')}`;
  return [ready ? 'Server ready' : 'Server not ready', computing, waiting].filter(Boolean).join(' · ');
}

/** Whether the server can compute, on what, and what is waiting. */
export function ServerStatus() {
  const { value, error } = useLoad(readReadiness, [], () => REFRESH_MILLISECONDS);
  const readiness = error ? undefined : value;
  const causes = error ? ['The server does not answer.'] : readiness?.causes.map(({ message }) => message);
  const states = readiness?.machines?.map(({ state, threads }) => `${state} ${threads}`).join();
  return (
    <div class="server">
      <Hint>{readiness && describeLoad(readiness)}</Hint>
      {states ? <Machines states={states} /> : null}
      <p class="problem" role="status">
        {causes?.join('\n') || null}
      </p>
    </div>
  );
}
