import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { InputError, type InputIssue } from './input-error.js';
import { withKnownSpelling } from './letter-case.js';
import { LIMITS } from './limits.js';

export const nameSchema = z.string().trim().min(1).max(LIMITS.nameLength);

const quote = (text: string): string => JSON.stringify(text.slice(0, LIMITS.nameLength));

/** Whether swapping two neighbouring letters of one gives the other, which `distance` counts as two edits. */
function isSwapped(name: string, other: string): boolean {
  const at = [...name].findIndex((letter, index) => letter !== other[index]);
  return at >= 0 && other === name.slice(0, at) + name[at + 1] + name[at] + name.slice(at + 2);
}

/** The known name that `name` is likely a slip for: a third of its letters at most are wrong, or it is shortened. */
function closeName(name: string, known: readonly string[]): string | undefined {
  const given = name.slice(0, LIMITS.nameLength).toLowerCase();
  let best: { name: string; edits: number } | undefined;
  for (const candidate of known) {
    const other = candidate.toLowerCase();
    const edits = isSwapped(given, other) ? 1 : distance(given, other);
    const [shorter, longer] = given.length < other.length ? [given, other] : [other, given];
    const stem = shorter.length > 3 ? shorter.slice(0, -1) : shorter;
    const begins = longer.startsWith(stem) && (stem.length >= 3 || edits === 1);
    if ((begins || 3 * edits <= longer.length) && edits < (best?.edits ?? Infinity))
      best = { name: candidate, edits };
  }
  return best?.name;
}

/** Says that a name is unknown, lists the known ones, and suggests one only if it is close. */
export function unknownName(kind: string, name: string, known: readonly string[]): string {
  const close = closeName(name, known);
  return `unknown ${kind} ${quote(name)}${close === undefined ? '.' : `; did you mean "${close}"?`} Known: ${known.join(', ')}`;
}

/** One of `names`, with a suggestion for anything else. */
export function oneOf<const Name extends string>(kind: string, names: readonly Name[]) {
  return z.enum(names as [Name, ...Name[]], {
    error: ({ input }) => unknownName(kind, String(input), names),
  });
}

const TYPES: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'a text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object with named fields',
  record: 'an object with named fields',
};

function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

function pastLimit(
  { origin, input, exact }: { origin: string; input?: unknown; exact?: boolean },
  limit: number | bigint,
  side: string,
): string {
  if (origin !== 'array' && origin !== 'string') return `must be ${side} ${limit}`;
  const { length } = input as { length: number };
  if (length === 0 && limit === 1) return 'must not be empty';
  const unit = origin === 'array' ? 'entries' : 'characters';
  return `must hold ${exact ? 'exactly' : side} ${limit} ${unit}, and holds ${length}`;
}

const explain: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
    return unknownName('key', issue.keys[0], Object.keys(issue.inst.shape));
  }
  if (issue.code === 'too_big') return pastLimit(issue, issue.maximum, issue.inclusive ? 'at most' : 'below');
  if (issue.code === 'too_small')
    return pastLimit(issue, issue.minimum, issue.inclusive ? 'at least' : 'above');
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.input === undefined) return `is missing; expected ${issue.expected}`;
  return `must be ${TYPES[issue.expected] ?? `of the type ${issue.expected}`}, not ${describeValue(issue.input)}`;
};

export const fieldName = (path: readonly PropertyKey[]): string =>
  path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`))
    .join('');

/** Of a union of a name and an object, reports the branch that the user evidently meant. */
function flatten(issues: readonly z.core.$ZodIssue[], prefix: readonly PropertyKey[]): InputIssue[] {
  return issues.flatMap((issue) => {
    const path = [...prefix, ...issue.path];
    if (issue.code === 'invalid_union' && issue.errors.length > 0) {
      const meant = issue.errors.findLast((branch) =>
        branch.some((inner) => inner.code !== 'invalid_type' || inner.path.length > 0),
      );
      return flatten(meant ?? issue.errors[0], path);
    }
    return [{ field: fieldName(path), message: issue.message }];
  });
}

/** Built-in names are taken in any letter case. An option's names show only once its estimator's has been put right. */
function check<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.ZodSafeParseResult<z.output<Schema>> {
  const result = schema.safeParse(input, { error: explain });
  const mended = result.success ? input : withKnownSpelling(input, result.error.issues);
  return Object.is(mended, input) ? result : check(schema, mended);
}

/** What is wrong with `input`, field by field. */
export function issuesOf(schema: z.ZodType, input: unknown): InputIssue[] {
  return flatten(schema.safeParse(input, { error: explain }).error?.issues ?? [], []);
}

/** Validates `input`, or throws an InputError that names each wrong field, and `source` when given. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  source?: string,
): z.output<Schema> {
  const result = check(schema, input);
  if (result.success) return result.data;
  throw new InputError(flatten(result.error.issues, []), source);
}
