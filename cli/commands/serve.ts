import { join } from 'node:path';
import type { Command } from 'commander';
import { startServer } from '../../edge/node/server.js';
import { backendOption, checkpointOption, example, wholeNumber } from '../options.js';
import { notify } from '../output.js';
import { openServiceCompute, type ServiceComputeOptions } from '../service-compute.js';
import { closeOnSignal, readToken, redisOption } from '../service.js';

interface Options extends ServiceComputeOptions {
  port: number;
  host: string;
  data: string;
  redis?: string;
}

export function define(command: Command): void {
  command
    .option('--port <n>', 'the port to listen on; 0 takes a free one', wholeNumber(0, 65_535), 8787)
    .option(
      '--host <address>',
      'the address to listen on; any but loopback needs FARELOOP_TOKEN',
      '127.0.0.1',
    )
    .option('--data <dir>', 'where runs are kept', 'fareloop-data')
    .addOption(redisOption())
    .addOption(backendOption())
    .option(
      '--workers <n>',
      'threads to compute on (default: one per core); 0 leaves all runs to "fareloop attach"',
      wholeNumber(0, 1024),
    )
    .addOption(checkpointOption())
    .addHelpText(
      'after',
      example(
        'fareloop serve',
        'FARELOOP_TOKEN=a-long-secret fareloop serve --host 0.0.0.0 --redis redis://127.0.0.1:6379',
      ),
    )
    .action(serve);
}

async function serve(options: Options): Promise<void> {
  const token = readToken();
  const computeOn =
    options.redis ??
    (options.workers === 0 ? null : await openServiceCompute(options, join(options.data, 'checkpoints')));
  try {
    const server = await startServer({ ...options, token, computeOn, log: notify });
    notify(`Serving ${server.url} from ${options.data}`);
    if (options.redis) notify('Runs wait for "fareloop worker" on the same Redis.');
    await closeOnSignal(server);
  } finally {
    if (typeof computeOn !== 'string') await computeOn?.close();
  }
}
