import { planStudy, studySize } from '../../experiments/plan.js';
import type { Services } from '../host.js';
import { ATTEMPTS, awaitsArtifacts, failRun, finishRun, messageOf } from '../lifecycle.js';
import { Problem } from '../problem.js';
import type { Run } from '../run.js';
import { isActive } from '../status.js';
import { StorageFault } from '../storage-fault.js';
import type { RunStore } from '../store.js';
import type { Job, Message, Queue } from './bindings.js';
import type { Isolate } from './isolate.js';
import { continueLane } from './queue.js';

/*
 * A message comes at least once, and is acknowledged by returning. After an error it is replaced by a new one that
 * carries its history. The queue's own count of deliveries is thus left for those that stop the Worker.
 */

export interface Consumer extends Services {
  queue: Queue;
  isolate: Isolate;
  checkDatabase(): Promise<void>;
}

/** All in seconds. */
const WAIT = {
  shortest: 2,
  longest: 30,
  /** With a finished row in hand. A delivery may last 15 minutes. */
  withRow: 600,
  /** Then the run fails with the storage's own words, and can be resumed. */
  inAll: 3600,
  /** When no new message can be sent either. The queue's three retries then cover 15 minutes. */
  withoutQueue: 300,
};

const STOPPED =
  'the Worker was stopped at every attempt, most likely at its limit of memory or CPU time. Use "fareloop run"';

const nextWait = (waited: number): number => Math.min(WAIT.longest, Math.max(WAIT.shortest, waited));

/** The only Problem here is a database that awaits its migration. */
const willPass = (error: unknown): boolean => error instanceof StorageFault || error instanceof Problem;

/** Waits out a fault of the storage within this delivery, for up to `seconds`. Waiting takes no CPU time. */
async function patiently<Answer>(seconds: number, work: () => Promise<Answer>): Promise<Answer> {
  for (let waited = 0; ; waited += nextWait(waited)) {
    try {
      return await work();
    } catch (error) {
      if (!willPass(error) || waited >= seconds) throw error;
      await new Promise((resolve) => setTimeout(resolve, 1000 * nextWait(waited)));
    }
  }
}

async function simulate(
  { store, isolate }: Consumer,
  { run: id, index }: Job,
  delivery: string,
): Promise<Run | undefined> {
  const study = await store.study(id);
  if (!study) return undefined;
  const [simulation] = planStudy(study, [index]);
  const rows = await isolate.simulate(study, simulation);
  const share = simulation.seconds / studySize(study).seconds;
  return patiently(WAIT.withRow, () => store.record(id, rows, share, delivery));
}

async function work(consumer: Consumer, { body: job, attempts }: Message): Promise<void> {
  const { store, queue } = consumer;
  await consumer.checkDatabase();
  const begun = await store.begin(job.run);
  if (!begun || !isActive(begun)) return;
  const delivery = `${job.key} ${crypto.randomUUID()}`;
  const wasStored = (await store.storedBy(job.run, job.index)) !== undefined;
  const run = wasStored ? begun : await simulate(consumer, job, delivery);
  if (!run || !isActive(run)) return;
  if (awaitsArtifacts(run)) return finishRun(consumer, run);
  await patiently(WAIT.longest, async () => {
    // Of all copies, only that which stored the row goes on. Its retry may find that it stopped short of this step.
    const storer = await store.storedBy(job.run, job.index);
    const isRetry = attempts > 1 || job.waited || job.failures;
    if (storer === delivery || (isRetry && storer?.startsWith(`${job.key} `)))
      await continueLane(queue, store, run, job.index);
  });
}

/** Fails the run, unless another delivery of the same message has done the work. */
async function giveUp(store: RunStore, { run: id, index }: Job, reason: string): Promise<void> {
  const run = await store.get(id);
  if (!run || !isActive(run)) return;
  if (awaitsArtifacts(run)) await failRun(store, id, [], reason);
  else if ((await store.storedBy(id, index)) === undefined) await failRun(store, id, [index], reason);
}

async function recover({ store, queue }: Consumer, job: Job, error: unknown): Promise<void> {
  const { failures = 0, waited = 0 } = job;
  const delaySeconds = nextWait(waited);
  const [body, isHopeless] = willPass(error)
    ? [{ ...job, waited: waited + delaySeconds }, waited >= WAIT.inAll]
    : [{ ...job, failures: failures + 1 }, failures + 1 >= ATTEMPTS];
  const sendAgain = () => patiently(WAIT.longest, () => queue.sendBatch([{ body, delaySeconds }]));
  await (isHopeless ? giveUp(store, job, messageOf(error)).catch(sendAgain) : sendAgain());
}

export async function consume(consumer: Consumer, message: Message): Promise<void> {
  try {
    await work(consumer, message);
  } catch (error) {
    console.error(error);
    await recover(consumer, message.body, error).catch(() =>
      message.retry({ delaySeconds: WAIT.withoutQueue }),
    );
  }
}

export async function consumeDeadLetter(
  { store, checkDatabase }: Consumer,
  { body }: Message,
): Promise<void> {
  await checkDatabase();
  await giveUp(store, body, STOPPED);
}
