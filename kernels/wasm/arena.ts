import type { Kernels } from './exports.js';

const PAGE = 65536;
/** The module's own constants lie below this address. */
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
export type ArenaLayout = Record<string, readonly [ArrayType, number]>;
export type Arrays<L extends ArenaLayout> = { readonly [Name in keyof L]: ArrayOf<L[Name][0]> };

export interface Allocation<L extends ArenaLayout> {
  kernels: Kernels;
  arrays: Arrays<L>;
  /** A record of 32-bit fields: the given numbers, then the address of each array, in the layout's order. */
  record: number;
}

/** Lays out zeroed arrays side by side in one memory. */
export type Allocate = <const L extends ArenaLayout>(layout: L, fields?: readonly number[]) => Allocation<L>;

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

export const layoutBytes = (layout: ArenaLayout): number =>
  Object.values(layout).reduce(
    (sum, [type, length]) => sum + aligned(type.BYTES_PER_ELEMENT * length),
    RECORD_BYTES,
  );

/** An instance of the kernels with a memory that never grows, so that views of it stay valid. */
export class Arena {
  private readonly buffer: ArrayBuffer;
  private readonly kernels: Kernels;
  private used = RESERVED;

  constructor(module: WebAssembly.Module, bytes: number) {
    const pages = Math.ceil(Math.max(LEAST_BYTES, RESERVED + bytes) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.buffer = memory.buffer;
    this.kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
  }

  get free(): number {
    return this.buffer.byteLength - this.used;
  }

  allocate<L extends ArenaLayout>(layout: L, fields: readonly number[]): Allocation<L> {
    const record = this.used;
    this.used += RECORD_BYTES;
    const arrays = Object.entries(layout).map(([name, [type, length]]) => {
      const array = new type(this.buffer, this.used, length);
      this.used += aligned(array.byteLength);
      return [name, array] as const;
    });
    new Int32Array(this.buffer, record, RECORD_BYTES / 4).set([
      ...fields,
      ...arrays.map(([, array]) => array.byteOffset),
    ]);
    return { kernels: this.kernels, arrays: Object.fromEntries(arrays) as Arrays<L>, record };
  }

  reset(): void {
    new Uint32Array(this.buffer, RESERVED, (this.used - RESERVED) / 4).fill(0);
    this.used = RESERVED;
  }
}
