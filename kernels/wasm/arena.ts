import type { BlockJob, BlockKernel, Crew } from './crew.js';
import type { Kernels } from './exports.js';

const PAGE = 65536;
/** The module's own constants and tables lie below this address. */
const RESERVED = 32768;
const ALIGNMENT = 64;
const LEAST_BYTES = 8 << 20;
const RECORD_BYTES = 256;

type ArrayType = Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;
type ArrayOf<T> = T extends Float64ArrayConstructor
  ? Float64Array
  : T extends Float32ArrayConstructor
    ? Float32Array
    : Int32Array;
/** An array that is marked as `work` is there once for each thread. */
export type ArenaLayout = Record<string, readonly [ArrayType, number, 'work'?]>;
export type Arrays<L extends ArenaLayout> = { readonly [Name in keyof L]: ArrayOf<L[Name][0]> };

export interface Allocation<L extends ArenaLayout> {
  kernels: Kernels;
  arrays: Arrays<L>;
  /** A record of 32-bit fields: the given numbers, then the address of each array, in the layout's order. */
  record: number;
  /** Calls a kernel for each block, on as many threads as there are. */
  forBlocks(kernel: BlockJob['kernel'], blocks: number, ...args: number[]): void;
}

/** Lays out zeroed arrays side by side in one memory. `blocks` says among how many threads its work could be shared. */
export type Allocate = <const L extends ArenaLayout>(
  layout: L,
  fields?: readonly number[],
  blocks?: number,
) => Allocation<L>;

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

const layoutBytes = (layout: ArenaLayout, threads: number): number =>
  Object.values(layout).reduce(
    (sum, [type, length, work]) => sum + aligned(type.BYTES_PER_ELEMENT * length) * (work ? threads : 1),
    RECORD_BYTES * threads,
  );

/** An instance of the kernels with a memory that never grows, so that views of it stay valid. */
class Arena {
  private readonly memory: WebAssembly.Memory;
  private readonly kernels: Kernels;
  private used = RESERVED;
  /** Up to here, an earlier user's numbers may be left. */
  private dirty = RESERVED;

  constructor(
    private readonly module: WebAssembly.Module,
    bytes: number,
    private readonly crew?: Crew,
  ) {
    const pages = Math.ceil(Math.max(LEAST_BYTES, RESERVED + bytes) / PAGE);
    const memory = (this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: !!crew }));
    this.kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
  }

  get free(): number {
    return this.memory.buffer.byteLength - this.used;
  }

  allocate<L extends ArenaLayout>(layout: L, fields: readonly number[], threads: number): Allocation<L> {
    const { kernels, crew, module, memory } = this;
    const records = Array.from({ length: threads }, () => this.take(RECORD_BYTES));
    const addresses = Object.values(layout).map(([type, length, work]) =>
      (work ? records : [0]).map(() => this.take(type.BYTES_PER_ELEMENT * length)),
    );
    const arrays = Object.entries(layout).map(([name, [type, length]], at) => [
      name,
      new type(memory.buffer, addresses[at][0], length),
    ]);
    records.forEach((record, thread) =>
      new Int32Array(memory.buffer, record, RECORD_BYTES / 4).set([
        ...fields,
        ...addresses.map((copies) => copies[thread] ?? copies[0]),
      ]),
    );
    return {
      kernels,
      arrays: Object.fromEntries(arrays) as Arrays<L>,
      record: records[0],
      forBlocks(kernel, blocks, ...args) {
        if (crew) return crew.run({ kernel, blocks, records, args }, kernels, module, memory);
        for (let block = 0; block < blocks; block++)
          (kernels[kernel] as BlockKernel)(records[0], block, ...args);
      },
    };
  }

  reset(): void {
    this.dirty = Math.max(this.dirty, this.used);
    this.used = RESERVED;
  }

  private take(bytes: number): number {
    const address = this.used;
    this.used += aligned(bytes);
    if (address < this.dirty)
      new Uint32Array(this.memory.buffer, address, (Math.min(this.used, this.dirty) - address) / 4).fill(0);
    return address;
  }
}

/** The arenas of a backend's workspaces. With a crew, their memories are shared with it. */
export class ArenaPool {
  /** The last workspace's memory is used again, because the collector is slow to free a large one. */
  private spare: Arena[] = [];

  constructor(
    private readonly moduleOf: () => WebAssembly.Module,
    private readonly crew?: Crew,
  ) {}

  open(): { allocate: Allocate; release(): void } {
    let arenas: Arena[] = [];
    return {
      allocate: (layout, fields = [], blocks = 1) => {
        const threads = Math.min(blocks, this.crew?.size ?? 1);
        const bytes = layoutBytes(layout, threads);
        if ((arenas.at(-1)?.free ?? 0) < bytes) arenas.push(this.find(bytes));
        return arenas.at(-1)!.allocate(layout, fields, threads);
      },
      release: () => {
        for (const arena of arenas) arena.reset();
        if (arenas.length > 0) this.spare = arenas.sort((a, b) => a.free - b.free);
        arenas = [];
      },
    };
  }

  clear(): void {
    this.spare = [];
  }

  private find(bytes: number): Arena {
    const fitting = this.spare.findIndex((candidate) => candidate.free >= bytes);
    if (fitting >= 0) return this.spare.splice(fitting, 1)[0];
    // Spares that are too small would stay beside the new arena, and count against a host's limit.
    this.clear();
    return new Arena(this.moduleOf(), bytes, this.crew);
  }
}
