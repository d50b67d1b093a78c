import { NORMAL_95 } from '../../engine/support/normal.js';
import type { MarketEstimate } from '../../operations/estimate/answer.js';
import type { Catalog } from '../components.js';
import { ask, type Refusal } from './api.js';
import { button, card, type Child, fill, h, heading, save, table, type View } from './dom.js';
import { describeIssues, field, focusFirstIssue, select, showIssues } from './fields.js';
import { count, decimal } from './format.js';

type Estimate = MarketEstimate & { notices?: string[] };

const OWN_MARKET = 'from a file';
const DETECTED = 'as the file shows';
const ELASTICITY_DAYS = ['360 days before', '60 days before', 'At departure'];

function figure(value: number, sd?: number): Child[] {
  const digits = value < 1 ? 3 : 2;
  return [
    h('b', {}, decimal(value, digits)),
    sd !== undefined && h('small', {}, ` ±${decimal(NORMAL_95 * sd, digits)}`),
  ];
}

function demandTable({ estimate, sd, input }: Required<Estimate>): HTMLElement {
  const most = Math.max(...estimate.independent.flat());
  const rows = estimate.independent.map((values, slice) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, `${input.sliceEdges[slice]}–${input.sliceEdges[slice + 1]}`),
      h('td', {}, ...figure(estimate.volume[slice], sd?.volume[slice])),
      ...values.map((value, at) =>
        h('td', { style: `--heat: ${value / most}` }, ...figure(value, sd?.independent[slice][at])),
      ),
    ),
  );
  return h('div', { class: 'heat' }, table('Demand', ['Days before', 'Volume', ...input.classes], rows));
}

function describeAnswer(answer: Required<Estimate>): Child[] {
  const { estimate, sd, notices = [], input } = answer;
  const elasticities = ELASTICITY_DAYS.map((when, at) =>
    h('div', {}, h('dt', {}, when), h('dd', {}, ...figure(estimate.elasticity[at], sd?.elasticity[at]))),
  );
  const spread = sd ? ' Each figure has its 95% interval.' : '';
  const download = () => save('estimate.json', new Blob([JSON.stringify({ estimate, sd }, null, 2)]));
  return [
    ...notices.map((notice) => h('p', { class: 'notice' }, notice)),
    card(
      `Demand in ${input.market} after ${count(input.departures, 'departure')}`,
      h(
        'p',
        { class: 'hint' },
        `Customers per departure. Volume counts those who take the lowest fare, at the reference fare. A class counts those who buy only that class.${spread}`,
      ),
      demandTable(answer),
      h('h3', {}, 'Price elasticity'),
      h('dl', { class: 'figures' }, ...elasticities),
      h('div', {}, button('Download as JSON', download)),
    ),
  ];
}

export const estimateView: View = async () => {
  const catalog = await ask<Catalog>('catalog');
  const marketFile = h('input', { type: 'file' });
  const fileField = field('Market file', 'market', marketFile, 'JSON or YAML.');
  const market = select(
    [OWN_MARKET, ...catalog.markets],
    OWN_MARKET,
    (choice) => (marketFile.disabled = choice !== OWN_MARKET),
  );
  const history = h('input', { type: 'file' });
  const estimator = select(Object.keys(catalog.estimators), 'ukf');
  const dates = select([DETECTED, 'day-first', 'month-first', 'year-first'], DETECTED);
  const decimalMark = select([DETECTED, 'point', 'comma'], DETECTED);
  const problem = h('p', { class: 'problem', role: 'alert' });
  const status = h('span', { class: 'hint', role: 'status' });
  const result = h('div', { class: 'stack' });

  async function estimate(event: Event): Promise<void> {
    event.preventDefault();
    const parts = {
      market: marketFile.disabled ? market.value : marketFile.files![0],
      history: history.files![0],
      estimator: estimator.value,
      dates: dates.value,
      decimal: decimalMark.value,
      describe: 'true',
    };
    const body = new FormData();
    for (const [name, part] of Object.entries(parts)) if (part && part !== DETECTED) body.set(name, part);
    showIssues(form, []);
    fill(problem);
    fill(result);
    fill(status, 'Estimating…');
    try {
      fill(result, ...describeAnswer(await ask('estimates', { method: 'POST', body })));
      fill(status, 'Done.');
    } catch (error) {
      fill(status);
      fill(problem, describeIssues(showIssues(form, (error as Refusal).issues)));
      focusFirstIssue(form);
    }
  }

  const form = h(
    'form',
    { class: 'card', onsubmit: estimate },
    h(
      'div',
      { class: 'fields pairs' },
      field('Market', 'none', market),
      fileField,
      field('Estimator', 'estimator', estimator),
      field(
        'History',
        'history',
        history,
        'CSV or .xlsx, with the columns departure, days_before, class, bookings and open.',
      ),
    ),
    h(
      'details',
      {},
      h('summary', {}, 'Spelling of dates and numbers'),
      h(
        'div',
        { class: 'fields wide' },
        field('Dates', 'dates', dates),
        field('Decimal mark', 'decimal', decimalMark),
      ),
    ),
    problem,
    h('div', { class: 'actions' }, h('button', { class: 'primary' }, 'Estimate demand'), status),
  );
  return [
    heading('Estimate', 'Upload a history and see the demand behind it. The server keeps no copy.'),
    h('div', { class: 'stack' }, form, result),
  ];
};
