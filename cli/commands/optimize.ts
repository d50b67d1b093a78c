import type { Command } from 'commander';
import type { OptimizeAnswer } from '../../engine/control/optimize.js';
import type { Market } from '../../engine/model/market-fields.js';
import { optimizeOperation } from '../../operations/optimize.js';
import { commandContext } from '../context.js';
import { loadMarket } from '../inputs.js';
import { example, jsonOption, marketOption } from '../options.js';
import { formatTable, printAnswer } from '../output.js';

export function define(command: Command): void {
  command
    .addOption(marketOption())
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop optimize --market domestic'))
    .action(async (options: { market: string; json?: boolean }) => {
      const market = await loadMarket(options.market);
      printAnswer(
        await optimizeOperation.run({ market }, {}, await commandContext()),
        options.json,
        (answer) => describe(answer, market),
      );
    });
}

function describe({ expectedRevenue, bidPrices, transformedFares }: OptimizeAnswer, market: Market): string {
  const money = (value: number | null): string => value?.toFixed(market.classes[0].fare < 100 ? 2 : 0) ?? '–';
  const seats = [
    ...new Set(
      [0, 0.05, 0.1, 0.25, 0.5, 0.75, 1].map((share) => Math.max(1, Math.round(share * market.capacity))),
    ),
  ];
  const bySlice = (header: string[], rows: (number | null)[][]): string =>
    formatTable([
      ['days before', ...header],
      ...rows.map((row, slice) => [String(market.sliceEdges[slice]), ...row.map(money)]),
    ]);
  return [
    `Expected revenue of ${market.name}: ${money(expectedRevenue)}`,
    'Bid prices at the opening of each slice, by seats left (--json has every count)',
    bySlice(
      seats.map(String),
      bidPrices.map((row) => seats.map((left) => row[left - 1])),
    ),
    'Transformed fares (– where the offer is never made)',
    bySlice(
      market.classes.map(({ name }) => name),
      transformedFares,
    ),
  ].join('\n\n');
}
