import { createHash } from 'node:crypto';
import type { Command } from 'commander';
import type { Catalog } from '../../edge/components.js';
import { NO_SERVER, RemoteServer } from '../../edge/node/remote-server.js';
import type { Run } from '../../edge/run.js';
import { InputError } from '../../engine/support/input-error.js';
import { inPlanOrder } from '../../experiments/statistics/samples.js';
import { example, jsonOption } from '../options.js';
import { printAnswer } from '../output.js';
import { readFinishedRun } from '../run-folder.js';
import { readToken, serverUrl } from '../service.js';

export function define(command: Command): void {
  command
    .argument('<dir>', 'the folder of a finished run')
    .requiredOption('--to <url>', 'the server; its token is read from FARELOOP_TOKEN', serverUrl)
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop publish runs/quick --to http://127.0.0.1:8787'))
    .action(publish);
}

async function upload(body: Buffer<ArrayBuffer>, url: URL): Promise<Run> {
  const server = new RemoteServer(url, readToken());
  // Asked first, since a server may hang up on a large body before its refusal is heard.
  const { limits } = await server.ask<Partial<Catalog>>('v1/catalog');
  if (!limits) throw new InputError(`${url} states no limits: ${NO_SERVER}`);
  if (body.length > limits.uploadBytes) {
    throw new InputError(
      `the run has ${(body.length / 2 ** 20).toFixed(1)} MB, and ${url} takes ${limits.uploadBytes >> 20} MB`,
    );
  }
  // With this key, publishing a run again finds the first copy.
  const key = createHash('sha256').update(body).digest('hex');
  const headers = { 'Content-Type': 'application/json', 'Idempotency-Key': key };
  return server.ask('v1/publications', { method: 'POST', body, headers });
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
