import type { NetworkAnswer } from '../operations/network/optimize.js';
import { formatTable } from './output.js';

/** The shares of a leg's seats that are left, in the columns of the table. */
const SHOWN_SHARES = [1, 0.75, 0.5, 0.25, 0.1];

export function describeNetwork({
  control,
  upperBound,
  linearProgram,
  legs,
  revenue,
}: NetworkAnswer): string {
  const small = legs.every(({ bidPrices }) => bidPrices[0][0] < 100);
  const money = (value: number): string => value.toFixed(small ? 2 : 0);
  const lines = [
    `No control earns more than ${money(upperBound)}. The linear program's bound is ${money(linearProgram.bound)}.`,
  ];
  if (revenue) {
    const { mean, low, high } = revenue;
    const interval = low === null || high === null ? '' : ` (95% interval ${money(low)} to ${money(high)})`;
    const share = upperBound > 0 ? `, ${((100 * mean) / upperBound).toFixed(1)}% of the bound` : '';
    lines.push(`Simulated, ${control} earns ${money(mean)}${interval}${share}.`);
  }
  const overbooked = legs.some(({ deniedBoardings }) => deniedBoardings !== undefined);
  const header = ['leg', 'seats', 'dual', ...SHOWN_SHARES.map((share) => `${100 * share}% left`)];
  const rows = legs.map(({ name, capacity, dual, bidPrices: [opening], loadFactor, deniedBoardings = 0 }) => [
    name,
    String(capacity),
    money(dual),
    ...SHOWN_SHARES.map((share) => money(opening[Math.ceil(share * capacity) - 1])),
    ...(loadFactor === undefined ? [] : [loadFactor.toFixed(2)]),
    ...(overbooked ? [deniedBoardings.toFixed(2)] : []),
  ]);
  return [
    lines.join('\n'),
    `Bid prices of ${control} as sales open, by seats left (--json has every slice and count)`,
    formatTable([
      [...header, ...(revenue ? ['load factor'] : []), ...(overbooked ? ['denied'] : [])],
      ...rows,
    ]),
  ].join('\n\n');
}
