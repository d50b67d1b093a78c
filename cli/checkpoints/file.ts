import { createHash } from 'node:crypto';
import { closeSync, fstatSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { Checkpoint, Checkpointed, NumberArray } from '../../kernels/checkpoint.js';

/*
 * A checkpoint's file is a run of parts, each its length in bytes as a double and then those bytes, and ends with the
 * SHA-256 of all that. The first part names the writer. Arrays go between the disk and their own memory, without a copy.
 */

const DIGEST_BYTES = 32;
/** Of one call to the system. */
const PIECE_BYTES = 1 << 22;

function* piecesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += PIECE_BYTES)
    yield new Uint8Array(buffer, byteOffset + at, Math.min(PIECE_BYTES, byteLength - at));
}

class Writer implements Checkpoint {
  readonly restoring = false;
  private readonly hash = createHash('sha256');

  constructor(private readonly file: number) {}

  arrays(...arrays: ArrayBufferView[]): void {
    for (const array of arrays) {
      this.write(Float64Array.of(array.byteLength));
      this.write(array);
    }
  }

  value<T>(value: T): T {
    this.arrays(serialize(value));
    return value;
  }

  finish(): void {
    this.write(this.hash.copy().digest());
    fsyncSync(this.file);
  }

  private write(bytes: ArrayBufferView): void {
    for (const piece of piecesOf(bytes)) {
      this.hash.update(piece);
      for (let at = 0; at < piece.length;) at += writeSync(this.file, piece, at);
    }
  }
}

class Reader implements Checkpoint {
  readonly restoring = true;
  private position = 0;

  constructor(private readonly file: number) {}

  arrays(...arrays: NumberArray[]): void {
    for (const array of arrays) {
      if (this.nextLength() !== array.byteLength) throw new Error('it does not fit this simulation');
      this.read(array);
    }
  }

  value<T>(): T {
    return deserialize(this.read(Buffer.alloc(this.nextLength()))) as T;
  }

  /** Goes through the whole file, so that nothing of a damaged one is ever believed. */
  verify(): void {
    const hash = createHash('sha256');
    const piece = Buffer.alloc(PIECE_BYTES);
    for (let left = fstatSync(this.file).size - DIGEST_BYTES; left > 0; left -= PIECE_BYTES)
      hash.update(this.read(piece.subarray(0, Math.min(left, PIECE_BYTES))));
    if (!hash.digest().equals(this.read(Buffer.alloc(DIGEST_BYTES)))) throw new Error('it is damaged');
    this.position = 0;
  }

  private nextLength(): number {
    return this.read(new Float64Array(1))[0];
  }

  private read<T extends ArrayBufferView>(into: T): T {
    for (const piece of piecesOf(into)) {
      for (let at = 0, count; at < piece.length; at += count, this.position += count) {
        count = readSync(this.file, piece, at, piece.length - at, this.position);
        if (count === 0) throw new Error('it is damaged');
      }
    }
    return into;
  }
}

/** `writer` names all that the state's layout depends on beside the simulation. */
export async function writeCheckpoint(path: string, writer: string, state: Checkpointed): Promise<void> {
  const file = openSync(path, 'w');
  try {
    const checkpoint = new Writer(file);
    checkpoint.value(writer);
    await state.checkpoint(checkpoint);
    checkpoint.finish();
  } finally {
    closeSync(file);
  }
}

/** After an error, whose message is the cause, `state` is of no further use. */
export async function readCheckpoint(path: string, reader: string, state: Checkpointed): Promise<void> {
  const file = openSync(path, 'r');
  try {
    const checkpoint = new Reader(file);
    checkpoint.verify();
    const writer = checkpoint.value<string>();
    if (writer !== reader) throw new Error(`it is from ${writer}, and this is ${reader}`);
    await state.checkpoint(checkpoint);
  } finally {
    closeSync(file);
  }
}
