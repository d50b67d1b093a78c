import { Inflate } from 'fflate/browser';
import { crc32 } from './checksum.js';

const LISTING = 0x02014b50;
const END = 0x06054b50;
const END_64 = 0x06064b50;
/** Stands in a field whose value is among the entry's extra fields. */
const SEE_EXTRA = 0xffffffff;
/** A piece unpacks to at most a thousand times this. */
const PIECE_BYTES = 1 << 12;

export class ChecksumError extends Error {}

interface Entry {
  deflated: boolean;
  size: number;
  checksum: number;
  packed: Uint8Array;
}

/**
 * A zip archive, whose files are unpacked piece by piece. fflate's own readers hold a file whole, go on unpacking past
 * its stated size, or want a Worker, which workerd lacks. A damaged archive throws.
 */
export class Archive {
  private readonly entries = new Map<string, Entry>();
  /** What the directory says that all files unpack to. No file may pass its share. */
  readonly unpackedBytes: number = 0;

  constructor(bytes: Uint8Array) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const short = (at: number): number => view.getUint16(at, true);
    const word = (at: number): number => view.getUint32(at, true);
    const long = (at: number): number => Number(view.getBigUint64(at, true));
    const last = (mark: number): number =>
      bytes.findLastIndex((_, at) => at + 22 <= bytes.length && word(at) === mark);

    const end = last(END);
    if (end < 0) throw new Error('no directory');
    let at = word(end + 16) === SEE_EXTRA ? long(last(END_64) + 48) : word(end + 16);
    while (word(at) === LISTING) {
      const nameEnd = at + 46 + short(at + 28);
      let extra = nameEnd;
      while (extra < nameEnd + short(at + 30) && short(extra) !== 1) extra += 4 + short(extra + 2);
      const [size, packedSize, header] = [24, 20, 42].map((field) =>
        word(at + field) === SEE_EXTRA ? long((extra += 8) - 4) : word(at + field),
      );
      const start = header + 30 + short(header + 26) + short(header + 28);
      const name = new TextDecoder().decode(bytes.subarray(at + 46, nameEnd));
      this.entries.set(name.replaceAll('\\', '/').toLowerCase(), {
        deflated: short(at + 10) !== 0,
        size,
        checksum: word(at + 16),
        packed: bytes.subarray(start, start + packedSize),
      });
      this.unpackedBytes += size;
      at = nameEnd + short(at + 30) + short(at + 32);
    }
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  /** Throws at its end if the file is not as it was packed. */
  *text(name: string): Generator<string> {
    const { deflated, size, checksum, packed } = this.entries.get(name.toLowerCase())!;
    const decoder = new TextDecoder();
    let unpacked = 0;
    let found = 0;
    let text = '';
    const take = (piece: Uint8Array): void => {
      if ((unpacked += piece.length) > size) throw new Error('larger than stated');
      found = crc32(piece, found);
      text += decoder.decode(piece, { stream: true });
    };
    const inflate = new Inflate(take);
    for (let at = 0; at < packed.length; at += PIECE_BYTES) {
      const piece = packed.subarray(at, at + PIECE_BYTES);
      if (deflated) inflate.push(piece, at + PIECE_BYTES >= packed.length);
      else take(piece);
      yield text;
      text = '';
    }
    if (found !== checksum) throw new ChecksumError();
  }
}
