import { hostname } from 'node:os';
import type { Command } from 'commander';
import { LEASE_SECONDS } from '../../edge/machine.js';
import { attach } from '../../edge/node/attach.js';
import { RemoteServer } from '../../edge/node/remote-server.js';
import { backendOption, checkpointOption, example, wholeNumber, workersOption } from '../options.js';
import { notify } from '../output.js';
import { openServiceCompute, type ServiceComputeOptions } from '../service-compute.js';
import { closeOnSignal, readToken, redisOption, serverUrl } from '../service.js';

interface Options extends ServiceComputeOptions {
  redis?: string;
  name?: string;
  lease: number;
}

export function define(command: Command): void {
  command
    .argument('<url>', 'the server; its token is read from FARELOOP_TOKEN', serverUrl)
    .addOption(redisOption())
    .addOption(backendOption())
    .addOption(workersOption())
    .addOption(checkpointOption())
    .option('--name <name>', 'what the server calls this machine (default: its host name)')
    .option(
      '--lease <seconds>',
      'how long this machine may be silent before another takes over its runs',
      wholeNumber(LEASE_SECONDS.least, LEASE_SECONDS.most),
      LEASE_SECONDS.usual,
    )
    .addHelpText(
      'after',
      example('FARELOOP_TOKEN=a-long-secret fareloop attach https://fareloop.example.org'),
    )
    .action(lend);
}

async function lend(url: URL, options: Options): Promise<void> {
  const server = new RemoteServer(url, readToken());
  const name = options.name?.trim() || hostname();
  const computeOn = options.redis ?? (await openServiceCompute(options));
  try {
    const attachment = await attach({ server, name, computeOn, leaseSeconds: options.lease, log: notify });
    notify(`Attached to ${url} as ${name}, for the runs that it cannot compute itself`);
    if (options.redis) notify('It takes runs while "fareloop worker" is on the same Redis.');
    await closeOnSignal(attachment, attachment.refused);
  } finally {
    if (typeof computeOn !== 'string') await computeOn.close();
  }
}
