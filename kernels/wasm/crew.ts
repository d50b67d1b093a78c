import type { BlockKernels } from './exports/particles.js';

/** A kernel, to be called once for each block. Whichever thread takes a block, it leaves the same numbers. */
export interface BlockJob {
  readonly kernel: keyof BlockKernels;
  readonly blocks: number;
  /** One for each thread that may take part. */
  readonly records: readonly number[];
  readonly args: readonly number[];
}

export type BlockKernel = (record: number, block: number, ...args: number[]) => void;

/** Threads that help with the blocks of a large cloud. A host that has threads and shared memory lends them. */
export interface Crew {
  /** The most threads that work on one job, the caller's included. */
  readonly size: number;
  /** Returns when every block is done. The caller works too, on its own instance `kernels` of the module. */
  run(job: BlockJob, kernels: BlockKernels, module: WebAssembly.Module, memory: WebAssembly.Memory): void;
  /** Ends the helpers, which lets go of the memories that they have seen. The next job starts others. */
  dismiss(): void;
}

/** A module says in its import whether its memory is shared. This gives the same code with that changed. */
export function withSharedMemory(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const name = [...'\x03env\x06memory\x02'].map((letter) => letter.charCodeAt(0));
  const start = bytes.findIndex((_, at) => name.every((byte, offset) => bytes[at + offset] === byte));
  // The memory is the only import. The section's length and its count of imports stand before the name.
  const end = start - 1 + bytes[start - 2];
  const sharedUpTo4GiB = [0x03, 0x01, 0x80, 0x80, 0x04];
  const section = [1, ...name, ...sharedUpTo4GiB];
  return Uint8Array.from([
    ...bytes.subarray(0, start - 2),
    section.length,
    ...section,
    ...bytes.subarray(end),
  ]);
}
