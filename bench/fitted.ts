// Whether a study on a fitted market tells what a control loses in the market that made the history.
// Arguments: the first seed and the number of histories.
import { formatInterval } from '../experiments/report/numbers.js';
import { fit, type Interval, loadMarket, runStudy, simulate, type StudyInput } from '../index.js';
import { atLeast, printTable, verdict } from './lib/report.js';

const [first = 11, histories = 20] = process.argv.slice(2).map(Number);
const domestic = loadMarket('domestic');

async function lossOfEmsr(study: Partial<StudyInput>): Promise<Interval> {
  const { summary } = await runStudy({ estimators: [{ type: 'gamma', control: 'emsr-b' }], ...study });
  return summary.results[0].expectedRevenueGapPercent!;
}

const truth = await lossOfEmsr({ markets: [domestic], replications: 100 });
const holds = ({ low, high }: Interval): boolean => low! <= truth.mean && truth.mean <= high!;

const rows = [];
for (let seed = first; seed < first + histories; seed++) {
  const { market } = await fit(await simulate(domestic, { departures: 120, seed }), {
    capacity: domestic.capacity,
  });
  const fixed = await lossOfEmsr({ markets: [market], seed, truth: 'fixed' });
  const drawn = await lossOfEmsr({ markets: [market], seed });
  rows.push({ seed, elasticity: market.demand.elasticity, fixed, drawn });
}

printTable(`The revenue that EMSR-b loses, in percent. In the true market it is ${formatInterval(truth)}`, [
  ['seed', 'fitted elasticities', 'taking the fit as certain', 'drawing the truth'],
  ...rows.map(({ seed, elasticity, fixed, drawn }) => [
    String(seed),
    elasticity.map((value) => value.toFixed(2)).join(' '),
    formatInterval(fixed),
    formatInterval(drawn),
  ]),
]);
const [fixed, drawn] = [rows.filter((row) => holds(row.fixed)), rows.filter((row) => holds(row.drawn))].map(
  ({ length }) => (100 * length) / histories,
);
printTable('Histories whose interval holds the true loss', [
  ['truth', '%', 'target', ''],
  ['fixed', fixed.toFixed(0), '', ''],
  ['drawn', drawn.toFixed(0), ...verdict(drawn, atLeast(90, '%'))],
]);
