import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { isRecord } from '../../support/record.js';

type Document = Record<string, unknown>;

/** Reads the file that the one at `from` calls `name`. */
export type OpenIncluded = (name: string, from: string) => Promise<{ source: string; document: unknown }>;

/** Objects are merged key by key. Anything else in `later`, a list too, replaces what was there. */
function merged(earlier: Document, later: Document): Document {
  const entries = new Map(Object.entries(earlier));
  for (const [key, value] of Object.entries(later)) {
    const before = entries.get(key);
    entries.set(key, isRecord(before) && isRecord(value) ? merged(before, value) : value);
  }
  return Object.fromEntries(entries);
}

/** A document laid over the files that it includes, each of them over the one before. */
export function withIncluded(document: Document, source: string, open: OpenIncluded): Promise<Document> {
  let opened = 0;
  async function expand({ include, ...own }: Document, chain: readonly string[]): Promise<Document> {
    const from = chain[chain.length - 1];
    const refuse = (message: string): never => {
      throw new InputError([{ field: 'include', message }], from);
    };
    let whole: Document = {};
    for (const name of [include ?? []].flat()) {
      if (typeof name !== 'string') return refuse('must be a file name, or a list of them');
      if (/^[a-z][a-z\d]+:\/\//i.test(name)) refuse(`"${name}" is not a file on this machine`);
      if (++opened > LIMITS.studyEntries) refuse(`leads to more than ${LIMITS.studyEntries} files`);
      const next = await open(name, from);
      if (chain.includes(next.source)) refuse(`"${name}" includes this file in turn`);
      if (next.document === null) continue;
      if (!isRecord(next.document)) return refuse(`"${name}" must hold an object with named fields`);
      whole = merged(whole, await expand(next.document, [...chain, next.source]));
    }
    return merged(whole, own);
  }
  return expand(document, [source]);
}
