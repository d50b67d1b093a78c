import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { decodeText } from './decode.js';

const NESTED_ON_ONE_LINE = new RegExp(`(?:[-?] +){${LIMITS.nesting + 1}}`);
const TOO_DEEP = `nests deeper than the limit of ${LIMITS.nesting} levels`;

/** Undoes what editors and copying add: other line ends, a code fence, `//` lines, and no-break spaces in the layout. */
const asTyped = (text: string): string =>
  text
    .normalize()
    .replaceAll(/\r\n?/g, '\n')
    .replaceAll(/^[ \t]*(?:```|\/\/).*/gm, '')
    .replaceAll(/(?:^|:)[ \u00a0]+|\u00a0(?=:)/gm, (spaces) => spaces.replaceAll('\u00a0', ' '));

function nestsTooDeep(text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\\n]|\\.){0,1000}"|[[\]{}]/g)) {
    if ((token === '[' || token === '{') && ++depth > LIMITS.nesting) return true;
    if (token === ']' || token === '}') depth = Math.max(0, depth - 1);
  }
  return false;
}

/** The limit that a parsed document is past, if any. Aliases let a short YAML text hold a great deal, or itself. */
function excessOf(document: unknown): string | null {
  let values = 0;
  function walk(value: unknown, depth: number): string | null {
    if (++values > LIMITS.documentValues) return `holds more than ${LIMITS.documentValues} values`;
    if (typeof value !== 'object' || value === null) return null;
    if (depth === LIMITS.nesting) return TOO_DEEP;
    for (const inner of Array.isArray(value) ? value : Object.values(value)) {
      const excess = walk(inner, depth + 1);
      if (excess) return excess;
    }
    return null;
  }
  return walk(document, 0);
}

async function parseText(text: string, refuse: (message: string) => never): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch (jsonError) {
    const notJson = `is not valid JSON (${(jsonError as Error).message})`;
    if (text.length > LIMITS.yamlCharacters) refuse(`${notJson}, and too long to be read as YAML`);
    if (NESTED_ON_ONE_LINE.test(text)) refuse(TOO_DEEP);
    try {
      return (await import('yaml')).parse(text, { logLevel: 'error' });
    } catch (yamlError) {
      const [reason] = (yamlError as Error).message.split('\n');
      if (/^\s*\{\s*"/.test(text)) refuse(notJson);
      return refuse(`is neither JSON nor YAML: ${reason.replace(/:$/, '')}`);
    }
  }
}

/** Reads a market or a study, as JSON or YAML in any usual encoding, without validating it. */
export async function parseDocument(bytes: Uint8Array, source: string): Promise<unknown> {
  const refuse = (message: string): never => {
    throw new InputError(message, source);
  };
  if (bytes.length > LIMITS.documentBytes)
    refuse(`is larger than the limit of ${LIMITS.documentBytes >> 20} MB`);
  const text = asTyped(decodeText(bytes));
  if (text.trim() === '') refuse('is empty');
  if (nestsTooDeep(text)) refuse(TOO_DEEP);
  const document = await parseText(text, refuse);
  const excess = excessOf(document);
  return excess ? refuse(excess) : document;
}
