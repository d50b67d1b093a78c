import { expect, test } from 'vitest';
import { isoDate, parseDate } from './dates.js';

test.each([
  '2026-03-04',
  '2026/3/4',
  '20260304',
  '04/03/2026',
  '4-3-26',
  '04.03.2026',
  '4 Mar 2026',
  '04-MAR-26',
  '04MAR26',
  '4. March 2026',
  'March 4th, 2026',
  'Wed, 4 Mar 2026',
  '2026-03-04T23:30:00-05:00',
  '2026-03-04 00:00:00.000',
  '4/3/2026 1:05 PM',
  '2026年3月4日',
  '4. März 2026',
  '04-Mrz-26',
  'mer. 4 mars 2026',
  '4 de marzo de 2026',
  '4 de março de 2026',
  '4 mrt 2026',
  '4 marca 2026',
  '4. března 2026',
  '2026. március 4.',
  '4. maaliskuuta 2026',
])('%s is the fourth of March', (text) => {
  expect(isoDate(parseDate(text, 'day-first'))).toBe('2026-03-04');
});

test.each(['2026-02-29', '31/04/2026', '4 Jui 2026', '2026-03', '1/2/345', 'Total', ''])(
  '"%s" is no date',
  (text) => {
    expect(parseDate(text, 'day-first')).toBeNaN();
  },
);

test('the order applies to slashes, and never to dots', () => {
  expect(['04/03/2026', '04.03.2026'].map((text) => isoDate(parseDate(text, 'month-first')))).toEqual([
    '2026-04-03',
    '2026-03-04',
  ]);
});

test('days count from a Monday', () => {
  expect(parseDate('2026-03-02', 'day-first') % 7).toBe(0);
});

test.each([
  'gen feb mar apr mag giu lug ago set ott nov dic',
  'janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.',
  'ene feb mar abr may jun jul ago sep oct nov dic',
  'Jän Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez',
  'janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro',
  'januari februari maart april mei juni juli augustus september oktober november december',
  'sty lut mar kwi maj cze lip sie wrz paź lis gru',
])('reads the months %s', (names) => {
  const months = names
    .split(' ')
    .map((name) => Number(isoDate(parseDate(`15 ${name} 2026`, 'day-first')).slice(5, 7)));
  expect(months).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
});

test.each(['26-03-04', '26/3/4', '26.03.04', '26-Mar-04', '260304', '2026-03-04', '4 Mar 2026'])(
  '%s is the fourth of March with the year first',
  (text) => {
    expect(isoDate(parseDate(text, 'year-first'))).toBe('2026-03-04');
  },
);

test.each('ca cs da nl en-US fi fr de el hu it nb pl pt ro ru sk sl es sv tr'.split(' '))(
  'reads dates as Intl spells them out in %s, in capitals too',
  (language) => {
    for (const dateStyle of ['full', 'long', 'medium'] as const) {
      const format = new Intl.DateTimeFormat(language, { dateStyle, timeZone: 'UTC' });
      for (let month = 0; month < 12; month++) {
        const day = new Date(Date.UTC(2026, month, 15));
        const texts = [format.format(day), format.format(day).toLocaleUpperCase(language)];
        const read = texts.map((text) => [text, parseDate(text, 'day-first')]);
        expect(read).toEqual(texts.map((text) => [text, parseDate(day.toISOString(), 'day-first')]));
      }
    }
  },
);
