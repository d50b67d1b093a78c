/** The encoding that a file's first bytes give away, or null when it is UTF-8 or Windows-1252. */
function markedEncoding(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0)) return 'utf-16be';
  return null;
}

function decodeUnmarked(bytes: Uint8Array, onGuess?: () => void): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    onGuess?.();
    // Without `stream`, Node 20 reads this code page as Latin-1 and loses the euro sign.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** Text in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  return marked ? new TextDecoder(marked).decode(bytes) : decodeUnmarked(bytes);
}

/** A whole file, or its pieces as they arrive. */
export type Bytes = Uint8Array | AsyncIterable<Uint8Array>;

const PIECE_BYTES = 1 << 16;

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (joined.set(piece, at), at + piece.length), 0);
  return joined;
}

/** Pieces of one size but for the last, so that nothing read depends on how the bytes arrived. */
export async function* evenPieces(bytes: Bytes): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of bytes instanceof Uint8Array ? [bytes] : bytes) {
    rest = rest.length > 0 ? joinBytes([rest, chunk]) : chunk;
    for (; rest.length >= PIECE_BYTES; rest = rest.subarray(PIECE_BYTES)) yield rest.subarray(0, PIECE_BYTES);
  }
  if (rest.length > 0) yield rest;
}

/** `decodeText`, piece by piece. `onGuess` hears of bytes that are taken as Windows-1252 for not being UTF-8. */
export async function* decodePieces(
  pieces: AsyncIterable<Uint8Array>,
  onGuess?: () => void,
): AsyncGenerator<string> {
  let marked: TextDecoder | null | undefined;
  let rest: Uint8Array = new Uint8Array(0);
  for await (const piece of pieces) {
    if (marked === undefined) {
      const encoding = markedEncoding(piece);
      marked = encoding ? new TextDecoder(encoding) : null;
    }
    if (marked) {
      yield marked.decode(piece, { stream: true });
      continue;
    }
    // Both unmarked encodings can be cut after an ASCII byte.
    const bytes = rest.length > 0 ? joinBytes([rest, piece]) : piece;
    const cut = bytes.findLastIndex((byte) => byte < 0x80) + 1 || bytes.length;
    yield decodeUnmarked(bytes.subarray(0, cut), onGuess);
    rest = bytes.subarray(cut);
  }
  yield marked ? marked.decode() : decodeUnmarked(rest, onGuess);
}

/** The lines of a text that are not blank. One of more than `longest` characters is an `endless` error. */
export async function* filledLines(
  bytes: Bytes,
  longest: number,
  endless: () => Error,
): AsyncGenerator<string> {
  let rest = '';
  for await (const text of decodePieces(evenPieces(bytes))) {
    const lines = text.split(/[\r\n]/);
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    if (rest.length > longest) throw endless();
    yield* lines.filter((line) => line.trim() !== '');
  }
  if (rest.trim() !== '') yield rest;
}
