import type { Parts } from '../../engine/parts/parts.js';
import { builtInParts } from '../../engine/parts/table.js';
import type { Backend } from '../../kernels/backend.js';
import type { Budget } from './cost.js';

/** What work on one market needs, on whichever thread it runs. */
export interface JobContext {
  readonly backend: Backend;
  /** The built-in estimators, controls, policies and models, with the user's own. */
  readonly parts: Parts;
  /** Reports how far the work has come, and throws once the caller has asked to stop. Await it in every long loop. */
  progress(done: number, total: number): Promise<void>;
}

/** Work on one of many markets. It is the default export of operations/jobs/<name>.ts, and takes and gives plain data. */
export interface Job<Input, Output> {
  readonly name: string;
  run(input: Input, context: JobContext): Promise<Output>;
}

/** Runs a job for each item, and keeps their order. An input is made only when its turn comes. */
export type RunJobs = <Item, Input, Output>(
  job: Job<Input, Output>,
  items: readonly Item[],
  inputOf: (item: Item) => Input,
  progress?: JobContext['progress'],
) => Promise<Output[]>;

/** What the command line, the library or a server lends an operation. */
export interface Context extends JobContext {
  /** Tells the user what was assumed or left out. */
  notify(notice: string): void;
  readonly runJobs: RunJobs;
  readonly budget?: Budget;
}

export interface ContextSettings {
  backend: Backend;
  parts?: Parts;
  budget?: Budget;
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
  onNotice?(notice: string): void;
  /** In place of the pauses that go by the clock. */
  pause?(done: number, total: number): Promise<void>;
}

/** A signal can only fire, and a page only paint, while the work stands back. */
const MILLISECONDS_BETWEEN_PAUSES = 50;

/** A function for long loops to await. It throws once the caller has asked to stop. */
export function createCheckpoint({
  signal,
  onProgress,
}: Pick<ContextSettings, 'signal' | 'onProgress'>): () => Promise<void> {
  let paused = Date.now();
  return async () => {
    if ((signal ?? onProgress) && Date.now() - paused > MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resolve) => setTimeout(resolve));
      paused = Date.now();
    }
    signal?.throwIfAborted();
  };
}

/** A context that does all work on the calling thread. */
export function createContext(settings: ContextSettings): Context {
  const { backend, parts = builtInParts, budget, onProgress, onNotice } = settings;
  const pause = settings.pause ?? createCheckpoint(settings);

  function progress(done: number, total: number): Promise<void> {
    onProgress?.(done, total);
    return pause(done, total);
  }

  const runJobs: RunJobs = async (job, items, inputOf, report = progress) => {
    const outputs = [];
    for (const [index, item] of items.entries()) {
      const ofAll = (done: number, total: number): Promise<void> =>
        report(index * total + done, items.length * total);
      outputs.push(await job.run(inputOf(item), { backend, parts, progress: ofAll }));
    }
    return outputs;
  };

  return { backend, parts, budget, progress, runJobs, notify: (notice) => onNotice?.(notice) };
}

/** The context of one stage of a longer operation, whose work and jobs report to `progress`. */
export const withProgress = (context: Context, progress: JobContext['progress']): Context => ({
  ...context,
  progress,
  runJobs: (job, items, inputOf, report = progress) => context.runJobs(job, items, inputOf, report),
});
