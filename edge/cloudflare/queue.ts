import { awaitsArtifacts } from '../lifecycle.js';
import type { Run } from '../run.js';
import type { RunStore } from '../store.js';
import type { Job, Queue } from './bindings.js';

/*
 * A run has at most LANES messages in the queue, so a new run waits behind few. Lane k computes the simulations k,
 * k + LANES and so on, and the delivery that stores a row sends the next message of its lane.
 */

/** A prime, so that no lane gets the slowest estimator alone. */
export const LANES = 17;
/** Longer than the 15 minutes that one delivery may last. */
const SILENCE_MILLISECONDS = 20 * 60_000;

const messageFor = ({ id }: Run, index: number): { body: Job } => ({
  body: { run: id, index, key: crypto.randomUUID() },
});

/** Of a run that a machine computes, the Worker only draws the files. */
export const needsQueue = (run: Run): boolean => !run.needsMachine || awaitsArtifacts(run);

/** Sends the first message of each lane that still lacks a simulation, or one to have the run finished. */
export async function enqueue(queue: Queue, store: RunStore, run: Run): Promise<void> {
  if (!needsQueue(run)) return;
  const firsts = new Map<number, number>();
  for (const index of awaitsArtifacts(run) ? [0] : await store.missing(run))
    if (!firsts.has(index % LANES)) firsts.set(index % LANES, index);
  if (firsts.size > 0) await queue.sendBatch([...firsts.values()].map((index) => messageFor(run, index)));
}

export async function continueLane(queue: Queue, store: RunStore, run: Run, finished: number): Promise<void> {
  const index = (await store.missing(run, finished + 1)).find((each) => each % LANES === finished % LANES);
  if (index !== undefined) await queue.sendBatch([messageFor(run, index)]);
}

/** D1 and Queues share no transaction, so a stored run may lack its messages. Such a run falls silent. */
export const isStalled = (run: Run, now: number): boolean =>
  now - Date.parse(run.updatedAt) > SILENCE_MILLISECONDS;

export async function requeueStalled(queue: Queue, store: RunStore, now: number): Promise<void> {
  for (const run of (await store.active()).filter(needsQueue))
    if (isStalled(run, now) && (await store.noteRequeued(run.id, now))) await enqueue(queue, store, run);
}
