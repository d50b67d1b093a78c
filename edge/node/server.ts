import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { createAdaptorServer } from '@hono/node-server';
import { InputError } from '../../engine/support/input-error.js';
import { SERVER_LIMITS } from '../../engine/support/limits.js';
import { isLoopback } from '../access.js';
import { app } from '../app.js';
import type { Database } from '../database.js';
import type { Host } from '../host.js';
import type { ServerLimits } from '../server-limits.js';
import { RunStore } from '../store.js';
import { inFolder } from './artifact-files.js';
import { Backlog, type Runner } from './backlog.js';
import type { Compute, Log } from './compute.js';
import { inspectDisk } from './disk.js';
import { localRunner } from './local-runner.js';
import { Metrics } from './metrics.js';
import { openSqlite } from './sqlite.js';
import { openTaskThreads } from './task-threads.js';

export interface ServerOptions {
  host: string;
  port: number;
  data: string;
  token?: string;
  /** This machine's threads, or the URL of the Redis that workers listen to. */
  computeOn: Compute | string;
  log: Log;
}

type Closer = () => unknown;

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another --port',
  EACCES: 'permission denied; choose a --port above 1023',
  EADDRNOTAVAIL: 'this machine has no such address; choose another --host',
};

async function openRunner(
  { computeOn, log }: ServerOptions,
  database: Database,
  closers: Closer[],
): Promise<Runner> {
  if (typeof computeOn !== 'string') return localRunner(computeOn);
  const [{ connectRedis }, { RedisRunner }] = await Promise.all([
    import('./redis.js'),
    import('./redis-runner.js'),
  ]);
  // A command must fail when Redis has gone, so that the backlog goes on with its other work.
  const redis = await connectRedis(computeOn, { maxRetriesPerRequest: 0, commandTimeout: 30_000 }, log);
  closers.push(() => redis.disconnect());
  const [{ id }] = await database<{ id: string }>(['SELECT id FROM server']);
  const runner = new RedisRunner(redis, id);
  closers.push(() => runner.close());
  return runner;
}

/** Simulations on this machine share its memory with the server, which must outlive them. */
function limitsFor(computeOn: Compute | string): ServerLimits {
  const limits = SERVER_LIMITS.node;
  if (typeof computeOn === 'string') return limits;
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return {
    ...limits,
    simulationBytes: Math.min(limits.simulationBytes, Math.floor((0.7 * memory) / computeOn.lanes)),
  };
}

async function listen(
  fetch: (request: Request) => Promise<Response>,
  options: ServerOptions,
  closers: Closer[],
): Promise<string> {
  const server = createAdaptorServer({ fetch }) as Server;
  const name = options.host.includes(':') ? `[${options.host}]` : options.host;
  await once(server.listen(options.port, options.host), 'listening').catch((cause: NodeJS.ErrnoException) => {
    throw new Error(
      `cannot listen on ${name}:${options.port}: ${LISTEN_FAULTS[cause.code ?? ''] ?? cause.message}`,
      { cause },
    );
  });
  // An event stream would keep it open.
  closers.push(() => server.close().closeAllConnections());
  return `http://${name}:${(server.address() as AddressInfo).port}`;
}

/** Serves the app from a folder, and takes up the runs that it finds unfinished there. */
export async function startServer(options: ServerOptions): Promise<{ url: string; close(): Promise<void> }> {
  const { data, token, computeOn, log } = options;
  if (!token && !isLoopback(options.host)) {
    throw new InputError(
      `${options.host} would let other machines in. Set FARELOOP_TOKEN first, or keep to 127.0.0.1`,
      '--host',
    );
  }
  const closers: Closer[] = [];
  async function close(): Promise<void> {
    for (const closer of closers.splice(0).reverse()) await closer();
  }
  try {
    await mkdir(data, { recursive: true });
    const sqlite = await openSqlite(join(data, 'runs.db'));
    const threads = openTaskThreads();
    closers.push(sqlite.close, threads.close);
    const services = {
      store: new RunStore(sqlite.database),
      artifacts: inFolder(join(data, 'artifacts')),
      tasks: threads.tasks,
    };
    const backlog = new Backlog(services, await openRunner(options, sqlite.database, closers), log);
    closers.push(() => backlog.close());
    const metrics = new Metrics(services.store, backlog, data);
    const host: Host = {
      ...services,
      dispatcher: backlog,
      limits: limitsFor(computeOn),
      pollMilliseconds: 200,
      token,
      local: true,
      async inspect() {
        const [disk, { causes, workers }] = await Promise.all([inspectDisk(data), backlog.inspect()]);
        return { causes: [...disk, ...causes], workers };
      },
      metrics: (readiness) => metrics.text(readiness),
    };
    const fetch = (request: Request) => metrics.measure(() => app.fetch(request, host));
    return { url: await listen(fetch, options, closers), close };
  } catch (error) {
    await close();
    throw error;
  }
}
