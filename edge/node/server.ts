import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createAdaptorServer } from '@hono/node-server';
import { InputError } from '../../engine/support/input-error.js';
import { SERVER_LIMITS } from '../../engine/support/limits.js';
import { isLoopback } from '../access.js';
import { app } from '../app.js';
import type { Host } from '../host.js';
import { MachineStore } from '../machine-store.js';
import { RunStore } from '../store.js';
import { inFolder } from './artifact-files.js';
import { Backlog } from './backlog.js';
import type { Log } from './compute.js';
import { inspectDisk } from './disk.js';
import { ownLedger } from './ledger.js';
import { Metrics } from './metrics.js';
import { type ComputeOn, openRunner, simulationBytesOf } from './runners.js';
import { openSqlite } from './sqlite.js';
import { openTaskThreads } from './task-threads.js';

export interface ServerOptions {
  host: string;
  port: number;
  data: string;
  token?: string;
  computeOn: ComputeOn;
  log: Log;
}

type Closer = () => unknown;

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another --port',
  EACCES: 'permission denied; choose a --port above 1023',
  EADDRNOTAVAIL: 'this machine has no such address; choose another --host',
};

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
    const machines = new MachineStore(sqlite.database);
    const computes = computeOn !== null;
    await machines.reassignRuns(computes);
    const [{ id }] = await sqlite.database<{ id: string }>(['SELECT id FROM server']);
    const runner = await openRunner(computeOn, id, log);
    closers.push(() => runner.close?.());
    const backlog = new Backlog(ownLedger(services), runner, log);
    closers.push(() => backlog.close());
    const metrics = new Metrics(services.store, backlog, data);
    const host: Host = {
      ...services,
      dispatcher: backlog,
      machines,
      limits: { ...SERVER_LIMITS.node, simulationBytes: simulationBytesOf(computeOn) },
      computes,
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
