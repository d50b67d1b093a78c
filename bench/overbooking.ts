import { compareWithExact, twoClassMarket, type TwoRates } from '../test/helpers/two-classes.js';
import { printTable } from './lib/report.js';

const CASES: Record<string, TwoRates> = {
  'the same rates': { rate: [0.1, 0.1], noShow: [0.1, 0.1], refund: [1, 1] },
  'the same rates, dear fare refunded': { rate: [0.1, 0.1], noShow: [0.1, 0.1], refund: [1, 0] },
  'dear class twice as often': { rate: [0.14, 0.07], noShow: [0.14, 0.07], refund: [1, 0] },
  'dear class ten times as often': { rate: [0.2, 0.02], noShow: [0.2, 0.02], refund: [1, 0] },
  'dear class ten times as often, no refunds': { rate: [0.2, 0.02], noShow: [0.2, 0.02], refund: [0, 0] },
  'cheap class twice as often': { rate: [0.07, 0.14], noShow: [0.07, 0.14], refund: [1, 1] },
  'cheap class ten times as often': { rate: [0.02, 0.2], noShow: [0.02, 0.2], refund: [1, 1] },
};
const LEVELS = [0.7, 1, 1.5];

const percent = (share: number): string => (100 * share).toFixed(2);

const rows = [];
for (const [name, rates] of Object.entries(CASES)) {
  const values = [];
  for (const level of LEVELS) values.push(await compareWithExact(twoClassMarket(rates, level)));
  rows.push([
    name,
    values.map(({ best, earned }) => percent(1 - earned / best)).join(', '),
    values.map(({ promised, earned }) => percent(promised / earned - 1)).join(', '),
  ]);
}
printTable(`Mean rates against the exact program on two classes, at ${LEVELS.join(', ')} times the demand`, [
  ['cancellations and no-shows', 'revenue lost, %', 'promised over earned, %'],
  ...rows,
]);
