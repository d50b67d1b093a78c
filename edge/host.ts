import type { MachineStore } from './machine-store.js';
import type { Inspection, Readiness } from './readiness.js';
import type { Run } from './run.js';
import type { ServerLimits } from './server-limits.js';
import type { RunStore } from './store.js';
import type { Tasks } from './tasks/tasks.js';

/** Where the files of finished runs are kept. Ids and names come from the store, never from a request. */
export interface ArtifactStore {
  put(id: string, name: string, bytes: Uint8Array): Promise<void>;
  get(id: string, name: string): Promise<ReadableStream | null>;
  remove(id: string): Promise<void>;
}

/** Gets simulations computed. The store says which are wanted, so a call that is lost only costs time. */
export interface Dispatcher {
  start(run: Run): Promise<void>;
  stop(id: string): void;
}

/** What it takes to carry a run to its end. */
export interface Services {
  store: RunStore;
  artifacts: ArtifactStore;
  tasks: Tasks;
}

/** All that the app needs from the runtime beneath it. */
export interface Host extends Services {
  dispatcher: Dispatcher;
  machines: MachineStore;
  limits: ServerLimits;
  /** False for a server that leaves all runs to attached machines. */
  computes: boolean;
  /** How often an event stream looks at its run. */
  pollMilliseconds: number;
  token?: string;
  /** Whether it serves its own machine when there is no token, or nobody. */
  local: boolean;
  /** Throws a Problem while the database cannot be used. */
  checkDatabase?(): Promise<void>;
  /** Looks at the storage, the queue and the workers, and never throws. */
  inspect(): Promise<Inspection>;
  /** In Prometheus's text format. */
  metrics?(readiness: Readiness): Promise<string>;
}

export interface AppEnv {
  Bindings: Host;
}
