import type { Database, Statement } from '../database.js';
import type { ArtifactStore } from '../host.js';
import { messageOf } from '../lifecycle.js';
import { StorageFault } from '../storage-fault.js';
import type { D1Database, Queue, R2Bucket } from './bindings.js';

/** Errors that lie in what was asked, so that waiting would not help. */
const REFUSALS = /too (big|large)|D1_TYPE_ERROR|SQLITE_(TOOBIG|CONSTRAINT)/i;

/** Cloudflare's services fail in many words and without codes, so every other error counts as one that will pass. */
async function ask<Answer>(service: string, request: () => Promise<Answer>): Promise<Answer> {
  try {
    return await request();
  } catch (error) {
    if (REFUSALS.test(messageOf(error))) throw error;
    throw new StorageFault(`${service}: ${messageOf(error)}`, { cause: error });
  }
}

/** A batch is D1's only kind of transaction. */
export const onD1 =
  (d1: D1Database): Database =>
  async <Row>(...statements: Statement[]) => {
    const answers = await ask('D1', () =>
      d1.batch<Row>(statements.map(([sql, ...values]) => d1.prepare(sql).bind(...values))),
    );
    return answers[answers.length - 1].results;
  };

export const inR2 = (bucket: R2Bucket): ArtifactStore => ({
  async put(id, name, bytes) {
    await ask('R2', () => bucket.put(`${id}/${name}`, bytes));
  },
  get: async (id, name) => (await ask('R2', () => bucket.get(`${id}/${name}`)))?.body ?? null,
  async remove(id) {
    // A listing may stop short of its limit, which is the 1000 keys that one deletion takes.
    for (let more = true; more;) {
      const { objects, truncated } = await ask('R2', () => bucket.list({ prefix: `${id}/` }));
      if (objects.length > 0) await ask('R2', () => bucket.delete(objects.map(({ key }) => key)));
      more = truncated;
    }
  },
});

export const onQueue = (queue: Queue): Queue => ({
  sendBatch: (messages) => ask('Queues', () => queue.sendBatch(messages)),
});
