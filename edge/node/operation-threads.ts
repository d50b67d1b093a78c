import { Piscina } from 'piscina';
import { type OperationRequest, uploadedBytes } from '../tasks/operation.js';
import { allowedSeconds, clientHasGone, overrun } from '../tasks/overrun.js';
import { Problem } from '../problem.js';
import { type OperationCall, type Reply, valueOf } from './task-call.js';

/** An operation starts on a quick thread. It starts over on a slow one if it is planned for longer, or takes longer. */
const QUICK = { plannedSeconds: 2, seconds: 10, uploadBytes: 8 << 20 };
const THREADS = { quick: 2, slow: 2 };
/** For each kind of thread. Each that waits holds its request's body. */
const MOST_WAITING = 16;
const WATCH_MILLISECONDS = 250;

type Pool = Piscina<OperationCall, Reply | null>;

function openPool(maxThreads: number): Pool {
  const filename = new URL('task-thread.js', import.meta.url).href;
  const pool: Pool = new Piscina({
    filename,
    name: 'operate',
    minThreads: 0,
    maxThreads,
    idleTimeout: 60_000,
  });
  // A thread that dies without a task loses nothing, and is replaced.
  return pool.on('error', () => {});
}

/**
 * Runs operations so that long ones hold up no short one. Stopping one ends its thread, which works within any loop and
 * frees its memory.
 */
export class OperationThreads {
  private readonly quick = openPool(THREADS.quick);
  private readonly slow = openPool(THREADS.slow);

  constructor(private readonly secondsFor = allowedSeconds) {}

  async operate(request: OperationRequest, signal?: AbortSignal): Promise<string> {
    const quickly =
      uploadedBytes(request) <= QUICK.uploadBytes && (await this.run(this.quick, request, signal));
    const reply = quickly || (await this.run(this.slow, request, signal));
    return valueOf(reply!) as string;
  }

  close(): Promise<unknown> {
    return Promise.all([this.quick.destroy(), this.slow.destroy()]);
  }

  /** Null for work that is too long for a quick thread. */
  private async run(pool: Pool, request: OperationRequest, signal?: AbortSignal): Promise<Reply | null> {
    if (signal?.aborted) throw clientHasGone();
    if (pool.queueSize >= MOST_WAITING) throw new Problem(429, 'Too many such requests are waiting.');
    const isQuick = pool === this.quick;
    const planned = new Float64Array(new SharedArrayBuffer(8)).fill(NaN);
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    // Counted in ticks, so that a machine's sleep is no overrun.
    let seconds = 0;
    const watch = setInterval(() => {
      if (Number.isNaN(planned[0])) return;
      seconds += WATCH_MILLISECONDS / 1000;
      if (seconds > (isQuick ? QUICK.seconds : this.secondsFor(planned[0]))) abort();
    }, WATCH_MILLISECONDS);
    signal?.addEventListener('abort', abort);
    try {
      const mostSeconds = isQuick ? QUICK.plannedSeconds : Infinity;
      return await pool.run({ request, planned, mostSeconds }, { signal: stop.signal });
    } catch (error) {
      if (signal?.aborted) throw clientHasGone();
      if (!stop.signal.aborted) throw error;
      if (isQuick) return null;
      throw overrun(request.name, seconds);
    } finally {
      clearInterval(watch);
      signal?.removeEventListener('abort', abort);
    }
  }
}
