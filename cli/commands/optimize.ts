import type { Command } from 'commander';
import { optimizeOperation } from '../../operations/optimize/operation.js';
import { commandContext } from '../context.js';
import { addFlags, readFlags } from '../flags.js';
import { givenNetwork, loadMarket } from '../inputs.js';
import { describeNetwork } from '../network-output.js';
import { example, jsonOption, marketOption } from '../options.js';
import { printAnswer } from '../output.js';
import { describePlan } from '../plan-output.js';

interface Flags {
  market?: string;
  network?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .addOption(marketOption().makeOptionMandatory(false))
    .option('--network <network>', "in place of a market: a network file, or a built-in network's name");
  addFlags(command, optimizeOperation.options)
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop optimize --market domestic',
        'fareloop optimize --market today.json --date 2026-03-06',
        'fareloop optimize --network hub --simulate 1000',
      ),
    )
    .action(optimize);
}

async function optimize(flags: Flags, command: Command): Promise<void> {
  const options = readFlags(command, optimizeOperation.options);
  const market = flags.market === undefined ? undefined : await loadMarket(flags.market);
  const network = flags.network === undefined ? undefined : await givenNetwork(flags.network);
  const answer = await optimizeOperation.run({ market, network }, options, await commandContext());
  printAnswer(answer, flags.json, () =>
    'legs' in answer ? describeNetwork(answer) : describePlan(answer, market!),
  );
}
