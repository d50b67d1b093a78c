import { expect, test } from 'vitest';
import { rowsOfText } from './overrides.js';

test.each([
  ['plain', 'from,to,demand_factor\n2026-03-05,2026-03-07,2\n'],
  ['without a last line end', 'from,to,demand_factor\n2026-03-05,2026-03-07,2'],
  [
    'from a spreadsheet',
    'Easter, revised;;\r\n\r\nFrom;To;Demand factor;\r\n2026-03-05;2026-03-07;"2";\r\n;;;\r\n',
  ],
])('a table of overrides: %s', (_, text) => {
  expect(rowsOfText(text)).toEqual([{ from: '2026-03-05', to: '2026-03-07', demand_factor: '2' }]);
});

test.each(['overrides.csv', 'date,name\n2026-04-05,Easter\n', 'from,market\n2026-03-05,a\n2026-03-06,"b\n'])(
  'no table of overrides: %j',
  (text) => expect(rowsOfText(text)).toEqual([]),
);
