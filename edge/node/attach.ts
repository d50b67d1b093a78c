import { createHash } from 'node:crypto';
import { InputError } from '../../engine/support/input-error.js';
import { VERSION } from '../../engine/support/version.js';
import { messageOf } from '../lifecycle.js';
import { LEASE_SECONDS, type Offer } from '../machine.js';
import { Backlog, pause } from './backlog.js';
import type { ServiceCompute, Log } from './compute.js';
import { RemoteLedger } from './remote-ledger.js';
import { NO_SERVER, Refusal, type RemoteServer } from './remote-server.js';
import { openRunner, simulationBytesOf } from './runners.js';

export interface AttachOptions {
  server: RemoteServer;
  name: string;
  /** This machine's threads, or the URL of the Redis that workers listen to. */
  computeOn: ServiceCompute | string;
  leaseSeconds: number;
  log: Log;
}

export interface Attachment {
  /** Rejects when the server will have no more of this machine. */
  refused: Promise<void>;
  close(): Promise<void>;
}

const REPORTS_PER_LEASE = 15;

/** The token or the version is wrong. */
const isFinal = (error: unknown): boolean => error instanceof Refusal && [401, 409].includes(error.status);

/** Computes the runs that a server cannot, until it is closed. Fails at once if the server does not take it at the start. */
export async function attach({
  server,
  name,
  computeOn,
  leaseSeconds,
  log,
}: AttachOptions): Promise<Attachment> {
  // The same after a restart, so that the rows which workers have finished meanwhile are found.
  const jobOwner = createHash('sha256').update(`${server.url} ${name}`).digest('hex').slice(0, 16);
  const runner = await openRunner(computeOn, jobOwner, log);
  const ledger = new RemoteLedger(server, log);
  // A large simulation runs alone. Half is left, since an idle thread keeps the memory of its last one for a while.
  const simulationBytes = simulationBytesOf(computeOn, 2);
  const offer = async (): Promise<Offer> => ({ name, simulationBytes, ...(await runner.describe()) });
  try {
    await ledger.report(await offer(), leaseSeconds);
  } catch (error) {
    await runner.close?.();
    if (!(error instanceof Refusal && error.status === 404)) throw error;
    throw new InputError(
      `${server.url} takes no machines: ${NO_SERVER} It must run fareloop ${VERSION} too.`,
    );
  }

  const backlog = new Backlog(ledger, runner, log);
  const closing = new AbortController();

  async function keepReporting(): Promise<void> {
    let fault = '';
    for (;;) {
      await pause((1000 * Math.min(leaseSeconds, LEASE_SECONDS.usual)) / REPORTS_PER_LEASE, closing.signal);
      const offered = await offer();
      if (closing.signal.aborted) return;
      try {
        if (await ledger.report(offered, leaseSeconds)) await backlog.start();
        if (fault) log(`${server.url} is back`);
        fault = '';
      } catch (error) {
        if (closing.signal.aborted) return;
        if (isFinal(error)) throw error;
        if (messageOf(error) !== fault) log(`warning: ${messageOf(error)}; trying again`);
        fault = messageOf(error);
      }
    }
  }

  return {
    refused: keepReporting(),
    async close() {
      closing.abort();
      await backlog.close();
      await Promise.all([ledger.leave(), runner.close?.()]);
    },
  };
}
