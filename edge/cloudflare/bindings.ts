/* The parts of Cloudflare's interfaces that this Worker uses. Their full types clash with those of the DOM and Node. */

export interface D1Database {
  prepare(sql: string): { bind(...values: unknown[]): unknown };
  batch<Row>(statements: unknown[]): Promise<{ results: Row[] }[]>;
}

export interface R2Bucket {
  put(key: string, value: Uint8Array): Promise<unknown>;
  get(key: string): Promise<{ body: ReadableStream } | null>;
  list(options: { prefix: string }): Promise<{ objects: { key: string }[]; truncated: boolean }>;
  delete(keys: string[]): Promise<void>;
}

/** A message names its simulation and carries no study, which may be larger than a message's 128 KB. */
export interface Job {
  run: string;
  index: number;
  /** Tells it from the other messages for its simulation, and stays when it is sent again after an error. */
  key?: string;
  /** How often the simulation has thrown. */
  failures?: number;
  /** For how many seconds it has been put off for a fault of the storage. */
  waited?: number;
}

export interface Queue {
  sendBatch(messages: { body: Job; delaySeconds?: number }[]): Promise<unknown>;
}

export interface Message {
  body: Job;
  /** 1 at the first delivery. */
  attempts: number;
  retry(options: { delaySeconds: number }): void;
}

export interface MessageBatch {
  queue: string;
  messages: readonly Message[];
}

export interface ExecutionContext {
  waitUntil(work: Promise<unknown>): void;
}

/** As wrangler.toml binds them. */
export interface Bindings {
  DATABASE: D1Database;
  ARTIFACTS: R2Bucket;
  SIMULATIONS: Queue;
  FARELOOP_TOKEN?: string;
  /** "true" under `npm run cloudflare` alone. */
  FARELOOP_LOCAL?: string;
}
