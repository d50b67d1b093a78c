import { type Bytes, joinBytes } from '../../engine/files/decode.js';

/** For a file that is read more than once. */
export async function wholeFile(bytes: Bytes): Promise<Uint8Array> {
  if (bytes instanceof Uint8Array) return bytes;
  const pieces: Uint8Array[] = [];
  for await (const piece of bytes) pieces.push(piece);
  return joinBytes(pieces);
}
