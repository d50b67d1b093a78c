import type { Command } from 'commander';
import { startWorker } from '../../edge/node/worker.js';
import { VERSION } from '../../engine/support/version.js';
import { backendOption, checkpointOption, example, workersOption } from '../options.js';
import { notify } from '../output.js';
import { openServiceCompute, type ServiceComputeOptions } from '../service-compute.js';
import { closeOnSignal } from '../service.js';

interface Options extends ServiceComputeOptions {
  redis: string;
}

export function define(command: Command): void {
  command
    .requiredOption('--redis <url>', 'the Redis that "fareloop serve" or "fareloop attach" uses')
    .addOption(backendOption())
    .addOption(workersOption())
    .addOption(checkpointOption())
    .addHelpText('after', example('fareloop worker --redis redis://127.0.0.1:6379'))
    .action(work);
}

async function work(options: Options): Promise<void> {
  const compute = await openServiceCompute(options);
  try {
    const worker = await startWorker(options.redis, compute, notify);
    notify(`Waiting for simulations from servers of fareloop ${VERSION}, ${compute.lanes} at a time`);
    await closeOnSignal(worker);
  } finally {
    await compute.close();
  }
}
