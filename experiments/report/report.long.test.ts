import { expect, test } from 'vitest';
import { inventedRun } from '../../test/helpers/runs.js';
import { drawReport } from './report.js';

const draw = ({ summary, rows }) => drawReport(summary, rows);

test('a page stops growing with the study, and says what it leaves out', () => {
  const { html } = draw(
    inventedRun({
      markets: ['domestic'],
      volumes: Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`volume ${at}`, 1 + at / 100])),
      estimators: Array.from({ length: 100 }, (_, at) => ({ type: 'se', label: `se ${at}` })),
      replications: 2,
    }),
  );
  expect(html.length).toBeLessThan(1e6);
  expect(html).toMatch(/the first 24 estimators.*by volume show the first 12/);
});
