import type { InputIssue } from '../../engine/support/input-error.js';
import type { ProblemDetails } from '../problem.js';
import type { Run } from '../run.js';
import { isActive } from '../status.js';
import { askForToken, storedToken } from './token.js';

const RECONNECT_MILLISECONDS = 2000;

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

export const artifact = (run: Run, name: string): Promise<Response> =>
  request(`runs/${run.id}/artifacts/${name}`);

/** EventSource cannot send a token, so the stream is read here. */
async function* eventsOf(id: string, signal: AbortSignal): AsyncGenerator<Run> {
  const { body } = await request(`runs/${id}/events`, { signal });
  const reader = body!.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop()!;
    for (const line of lines) if (line.startsWith('data:')) yield JSON.parse(line.slice('data:'.length));
  }
}

/** Shows each change of a run until it ends, also across a restart of the server. */
export async function follow(
  id: string,
  signal: AbortSignal,
  show: (run: Run) => void,
  warn: (message: string) => void,
): Promise<void> {
  while (!signal.aborted) {
    try {
      for await (const run of eventsOf(id, signal)) {
        show(run);
        if (!isActive(run)) return;
      }
    } catch (error) {
      if (error instanceof Refusal && error.status === 404) return warn('This run has been deleted.');
      warn('The connection is lost. Trying again…');
    }
    await new Promise((resolve) => setTimeout(resolve, RECONNECT_MILLISECONDS));
  }
}
