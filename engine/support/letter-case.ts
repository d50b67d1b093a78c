import type { z } from 'zod';
import { nameKey } from './text.js';

type Path = readonly PropertyKey[];
type Container = Record<PropertyKey, unknown>;

/** Each place where a schema wanted one of some names, with those names. */
function* refusedNames(
  issues: readonly z.core.$ZodIssue[],
  prefix: Path,
): Generator<[Path, readonly unknown[]]> {
  for (const issue of issues) {
    const path = [...prefix, ...issue.path];
    if (issue.code === 'invalid_value') yield [path, issue.values];
    if (issue.code !== 'invalid_union') continue;
    if ('options' in issue && issue.options) yield [path, issue.options];
    for (const branch of issue.errors) yield* refusedNames(branch, path);
  }
}

/** Copies each list and object on the way once, however many names in it change. */
function replaced(value: unknown, [key, ...rest]: Path, name: string, copies: Set<unknown>): unknown {
  if (key === undefined) return name;
  const copy = (
    copies.has(value) ? value : Array.isArray(value) ? [...value] : { ...(value as object) }
  ) as Container;
  copies.add(copy);
  copy[key] = replaced(copy[key], rest, name, copies);
  return copy;
}

/** `input` with each refused name that differs from a known one in letter case alone put right. It is not changed itself. */
export function withKnownSpelling(input: unknown, issues: readonly z.core.$ZodIssue[]): unknown {
  const copies = new Set();
  let mended = input;
  for (const [path, names] of refusedNames(issues, [])) {
    const given = path.reduce((value, key) => (value as Container | undefined)?.[key], mended);
    if (typeof given !== 'string' || names.includes(given)) continue;
    const known = names.find((name) => typeof name === 'string' && nameKey(name) === nameKey(given));
    if (known) mended = replaced(mended, path, known as string, copies);
  }
  return mended;
}
