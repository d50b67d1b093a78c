import type { BlockJob, BlockKernel } from '../../kernels/wasm/crew.js';

/** Blocks are counted on from job to job, so that a thread that wakes late can never claim one of a job that is over. */
const CLAIMED = 0;
const POSTED = 1;
const FINISHED = 2;
const FAILED = 3;
/** Of the job's text. */
const LENGTH = 4;
const COUNTERS = 5;
const TEXT_BYTES = 4096;

/** `memory` numbers the memories in the order in which the helpers were sent them. */
export type PostedJob = BlockJob & { readonly memory: number };

/** The shared memory in which one thread posts jobs, and from which it and its helpers claim their blocks. */
export class Board {
  private readonly counters: Int32Array;
  private readonly text: Uint8Array;

  constructor(readonly buffer = new SharedArrayBuffer(4 * COUNTERS + TEXT_BYTES)) {
    this.counters = new Int32Array(buffer, 0, COUNTERS);
    this.text = new Uint8Array(buffer, 4 * COUNTERS);
  }

  /** Does what the helpers leave of a job, so it ends even if none of them ever starts. */
  lead(job: PostedJob, kernel: BlockKernel): void {
    const { counters } = this;
    const text = new TextEncoder().encode(JSON.stringify(job));
    this.text.set(text);
    Atomics.store(counters, LENGTH, text.length);
    const end = (Atomics.add(counters, POSTED, job.blocks) + job.blocks) | 0;
    Atomics.notify(counters, POSTED);
    for (let block; (block = this.claim(end, job.blocks)) >= 0;)
      this.work(end, () => kernel(job.records[0], block, ...job.args));
    for (let finished; (finished = Atomics.load(counters, FINISHED)) !== end;)
      Atomics.wait(counters, FINISHED, finished);
    if (Atomics.exchange(counters, FAILED, 0)) throw new Error(`the kernel ${job.kernel} failed`);
  }

  /** Helps with every job that has a record for this thread, for ever. */
  help(thread: number, kernelOf: (job: PostedJob) => BlockKernel): never {
    const { counters } = this;
    for (;;) {
      const end = Atomics.load(counters, POSTED);
      const text = this.text.slice(0, Atomics.load(counters, LENGTH));
      // The text is overwritten only once all blocks are claimed, so it is whole if some still are not.
      if (((end - Atomics.load(counters, CLAIMED)) | 0) > 0) {
        const job = JSON.parse(new TextDecoder().decode(text)) as PostedJob;
        const kernel = thread < job.records.length ? kernelOf(job) : undefined;
        for (let block; kernel && (block = this.claim(end, job.blocks)) >= 0;)
          this.work(end, () => kernel(job.records[thread], block, ...job.args));
      }
      Atomics.wait(counters, POSTED, end);
    }
  }

  /** The next block of the job that ends at `end`, or −1. */
  private claim(end: number, blocks: number): number {
    for (;;) {
      const next = Atomics.load(this.counters, CLAIMED);
      const left = (end - next) | 0;
      if (left <= 0) return -1;
      if (Atomics.compareExchange(this.counters, CLAIMED, next, next + 1) === next) return blocks - left;
    }
  }

  /** A block that fails still counts as finished, or the leader would wait for ever. */
  private work(end: number, block: () => void): void {
    try {
      block();
    } catch {
      Atomics.store(this.counters, FAILED, 1);
    }
    if (((Atomics.add(this.counters, FINISHED, 1) + 1) | 0) === end) Atomics.notify(this.counters, FINISHED);
  }
}
