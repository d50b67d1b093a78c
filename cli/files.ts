import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync, realpathSync, statSync } from 'node:fs';
import { mkdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import type { GivenFile } from '../operations/support/inputs.js';
import { causeOf } from './failure.js';

/** A file that the user named, piece by piece. Refused as soon as it passes `limit` bytes. */
export async function* streamInput(path: string, limit: number): AsyncGenerator<Uint8Array> {
  try {
    let bytes = 0;
    const known = (await stat(path)).size;
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      if (Math.max(known, bytes) > limit)
        throw new Error(`is larger than the limit of ${Math.round(limit / 2 ** 20)} MB`);
      yield chunk;
    }
  } catch (error) {
    throw new InputError(causeOf(error), path);
  }
}

/** A history or a list of bookings, for an operation. */
export const givenTable = (path: string): GivenFile => ({
  bytes: streamInput(path, LIMITS.tableBytes),
  source: path,
  size: existsSync(path) ? statSync(path).size : undefined,
});

export async function readInput(path: string, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of streamInput(path, limit)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Each write costs a call to the system, and a history has a piece for every departure. */
function* inLargePieces(pieces: Iterable<string>): Generator<string> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < 1 << 16) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** Writes the whole file or leaves the old one as it was. */
export async function writeOutput(path: string, text: string | Iterable<string>): Promise<void> {
  const existing = await stat(path).catch(() => null);
  // A device such as /dev/stdout cannot be replaced.
  if (existing && !existing.isFile()) return writeFile(path, text);
  const target = existing ? await realpath(path) : path;
  // The file's own name may be as long as a name can be.
  const draft = join(dirname(target), `.${randomUUID().slice(0, 13)}.tmp`);
  try {
    await mkdir(dirname(target), { recursive: true });
    await writeFile(draft, typeof text === 'string' ? text : inLargePieces(text));
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

/** Refuses to write over the file that is being read. */
export function keepInput(input: string, ...outputs: (string | undefined)[]): void {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
  if (outputs.some((output) => output !== undefined && real(output) === real(input)))
    throw new InputError('would be overwritten; give the output another name', input);
}
