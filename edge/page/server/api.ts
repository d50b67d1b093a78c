import { InputError, type InputIssue } from '../../../engine/support/input-error.js';
import type { ProblemDetails } from '../../problem.js';
import { askForToken, storedToken } from './token.js';

/** What the server, or the form itself, has against a request. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly issues: readonly InputIssue[] = [{ field: '', message }],
    readonly status = 0,
  ) {
    super(message);
  }
}

export const refusalOf = (issues: readonly InputIssue[]): Refusal =>
  new Refusal(new InputError(issues).message, issues);

export const issuesOf = (error: Error): readonly InputIssue[] =>
  error instanceof Refusal ? error.issues : [{ field: '', message: error.message }];

/** A request below /v1, sent again with the token if the server asks for one. */
export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const token = storedToken();
  const headers = { ...init.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`v1/${path}`, { ...init, headers }).catch(() => {
    throw new Refusal('The server does not answer.');
  });
  if (response.ok) return response;
  if (response.status === 401) {
    if (token === storedToken()) await askForToken();
    return request(path, init);
  }
  const problem: ProblemDetails | null = await response.json().catch(() => null);
  throw new Refusal(
    problem?.detail ?? `The server answered ${response.status}.`,
    problem?.errors,
    response.status,
  );
}

export const ask = async <Answer>(path: string, init?: RequestInit): Promise<Answer> =>
  (await request(path, init)).json();

const asPart = (value: unknown): string | Blob =>
  value instanceof Blob ? value : typeof value === 'object' ? JSON.stringify(value) : String(value);

/** Asks for an operation. Parts that are undefined are left out, and objects are sent as JSON. */
export function operate<Answer>(
  path: string,
  parts: Record<string, unknown>,
  signal: AbortSignal,
): Promise<Answer & { notices?: string[] }> {
  const body = new FormData();
  for (const [name, value] of Object.entries(parts)) if (value !== undefined) body.set(name, asPart(value));
  return ask(path, { method: 'POST', body, signal });
}

/** An Idempotency-Key. `crypto.randomUUID` is missing on a page that is served over plain HTTP. */
export const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');
