import type { Command } from 'commander';
import { startWorker } from '../../edge/node/worker.js';
import { VERSION } from '../../engine/support/version.js';
import { type ComputeOptions, openCompute } from '../compute.js';
import { backendOption, example, workersOption } from '../options.js';
import { notify } from '../output.js';
import { closeOnSignal } from '../service.js';

interface Options extends Omit<ComputeOptions, 'study'> {
  redis: string;
}

export function define(command: Command): void {
  command
    .requiredOption('--redis <url>', 'the Redis that "fareloop serve --redis" uses')
    .addOption(backendOption())
    .addOption(workersOption())
    .addHelpText('after', example('fareloop worker --redis redis://127.0.0.1:6379'))
    .action(work);
}

async function work(options: Options): Promise<void> {
  const compute = await openCompute(options);
  try {
    const worker = await startWorker(options.redis, compute, notify);
    notify(`Waiting for simulations from servers of fareloop ${VERSION}, ${compute.lanes} at a time`);
    await closeOnSignal(worker);
  } finally {
    await compute.close();
  }
}
