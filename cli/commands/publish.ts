import { createHash } from 'node:crypto';
import { type Command, InvalidArgumentError } from 'commander';
import type { Catalog } from '../../edge/components.js';
import type { ProblemDetails } from '../../edge/problem.js';
import type { Run } from '../../edge/run.js';
import { InputError } from '../../engine/support/input-error.js';
import { inPlanOrder } from '../../experiments/statistics/samples.js';
import { example, jsonOption } from '../options.js';
import { printAnswer } from '../output.js';
import { readFinishedRun } from '../run-folder.js';
import { readToken } from '../service.js';

const NO_SERVER = 'is it a fareloop server?';

/** The server's root, with the slash that makes routes resolve below it. */
function serverUrl(text: string): URL {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw new InvalidArgumentError('Expected a URL such as http://127.0.0.1:8787.');
  return new URL(url.pathname.replace(/\/?$/, '/'), url.origin);
}

export function define(command: Command): void {
  command
    .argument('<dir>', 'the folder of a finished run')
    .requiredOption('--to <url>', 'the server; its token is read from FARELOOP_TOKEN', serverUrl)
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop publish runs/quick --to http://127.0.0.1:8787'))
    .action(publish);
}

async function ask<Answer>(server: URL, route: string, init: RequestInit = {}): Promise<Answer> {
  const token = readToken();
  const response = await fetch(new URL(route, server), {
    ...init,
    redirect: 'manual',
    headers: { ...init.headers, ...(token && { Authorization: `Bearer ${token}` }) },
  }).catch((error: Error & { cause?: NodeJS.ErrnoException }) => {
    const cause = error.cause?.code ?? error.cause?.message ?? error.message;
    throw new Error(`cannot reach ${server}: ${cause}`, { cause: error });
  });
  const { ok, status, headers } = response;
  const answer: Partial<ProblemDetails> | null = await response.json().catch(() => null);
  if (ok && answer) return answer as Answer;
  if (status === 401)
    throw new InputError(
      `${server} needs its token in FARELOOP_TOKEN${token ? ', and this one is wrong' : ''}`,
    );
  if (headers.has('Location'))
    throw new InputError(`${server} redirects to ${headers.get('Location')}; correct --to`);
  const message = `${server} answered ${status}: ${answer?.detail ?? NO_SERVER}`;
  throw status < 500 && status !== 429 ? new InputError(message) : new Error(message);
}

async function upload(body: Buffer<ArrayBuffer>, server: URL): Promise<Run> {
  // Asked first, since a server may hang up on a large body before its refusal is heard.
  const { limits } = await ask<Partial<Catalog>>(server, 'v1/catalog');
  if (!limits) throw new InputError(`${server} states no limits: ${NO_SERVER}`);
  if (body.length > limits.uploadBytes) {
    throw new InputError(
      `the run has ${(body.length / 2 ** 20).toFixed(1)} MB, and ${server} takes ${limits.uploadBytes >> 20} MB`,
    );
  }
  // With this key, publishing a run again finds the first copy.
  const key = createHash('sha256').update(body).digest('hex');
  const headers = { 'Content-Type': 'application/json', 'Idempotency-Key': key };
  return ask(server, 'v1/publications', { method: 'POST', body, headers });
}

async function publish(folder: string, { to, json }: { to: URL; json?: boolean }): Promise<void> {
  const { summary, rows } = await readFinishedRun(folder);
  const { formatVersion, study, provenance } = summary;
  if (study.modules) {
    throw new InputError(
      'its study names a local module, and a server takes no study that does. Share its report.html instead',
      folder,
    );
  }
  const publication = { formatVersion, study, provenance, rows: inPlanOrder(rows) };
  const run = await upload(Buffer.from(JSON.stringify(publication)), to);
  printAnswer(
    { ...run, url: `${to}#/runs/${run.id}` },
    json,
    ({ name, url }) => `Published ${name} at ${url}`,
  );
}
