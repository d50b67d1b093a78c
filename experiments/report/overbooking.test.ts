import { expect, test } from 'vitest';
import { inventedRun } from '../../test/helpers/runs.js';
import { parseStudy } from '../study.js';
import { studyWarnings } from '../warnings.js';
import { drawReport } from './report.js';

const study = { markets: ['domestic', 'cancelling'], estimators: ['ukf', 'pf'], replications: 4 };

test('denied boardings and empty seats are means over the markets that have cancellations', () => {
  const { summary, rows } = inventedRun(study, ({ market, replication }) =>
    market === 'cancelling' ? { deniedBoardings: replication === 0 ? 2 : 0, emptySeats: 7 } : {},
  );
  const [pooled, domestic] = ['all', 'domestic'].map((name) =>
    summary.results.find(({ market }) => market === name)!,
  );
  expect(pooled).toMatchObject({ deniedBoardings: { mean: 0.5, low: 0 }, emptySeats: { mean: 7 } });
  expect(domestic).not.toHaveProperty('emptySeats');
  const { html, figures } = drawReport(summary, rows);
  expect(figures.map(({ name }) => name)).toContain('overbooking');
  expect(html).toContain('denies boarding to 0.50 passengers and flies 7.00 seats empty');
});

test('a report without cancellations does not speak of them, and names a collapsed filter', () => {
  const { summary, rows } = inventedRun(study, ({ estimator }) =>
    estimator === 'pf' ? { collapsed: true } : {},
  );
  const { html } = drawReport(summary, rows);
  expect(html).not.toMatch(/overbooking|denied/i);
  expect(html).toContain('In most simulations of <b>pf</b>, the particles have collapsed');
});

test('a rule of overbooking without cancellations gets a warning', () => {
  const estimators = [{ type: 'ukf', overbooking: 0.1 }];
  expect(studyWarnings(parseStudy({ markets: ['cancelling'], estimators }))).toEqual([]);
  expect(studyWarnings(parseStudy({ markets: ['domestic'], estimators }))).toEqual([
    expect.stringContaining('no effect'),
  ]);
});
