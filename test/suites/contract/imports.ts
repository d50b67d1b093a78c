import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { importBookings } from '../../../operations/library/import.js';
import { fromRoot } from '../../helpers/command.js';
import { csvOf, rowsOf, workbookOf } from '../../helpers/histories.js';
import { caseFile, PLAIN } from '../../helpers/imports.js';
import { expectProblem, type Subject } from './subject.js';

const date = (day: number) => new Date(Date.UTC(2025, 0, day)).toISOString().slice(0, 10);

/** A year of a hotel's bookings, which unpack to 4 MB. */
const year = [
  ['flown', 'sold', 'paid', 'rooms', 'status'],
  ...Array.from({ length: 20_000 }, (_, row) =>
    [
      date(row % 365),
      date((row % 365) - ((7 * row) % 29)),
      60 + (row % 97),
      1 + (row % 2),
      row % 4 ? 'stayed' : 'cancelled',
    ].map(String),
  ),
];

export function importsContract(subject: Subject) {
  /** Lists are sent with commas between their entries. */
  function send(path: string, files: Record<string, string | Uint8Array>, options: object = {}) {
    const body = new FormData();
    for (const [name, contents] of Object.entries(files)) body.set(name, new Blob([Buffer.from(contents)]));
    for (const [name, value] of Object.entries(options)) body.set(name, String(value));
    return subject.api.send(path, { method: 'POST', body });
  }
  const answerTo = async (...request: Parameters<typeof send>) => (await send(...request)).json();

  describe('imports', () => {
    test('read a workbook of a year as the library reads its CSV', async () => {
      const options = { ...PLAIN, seats: 'rooms', status: 'status' };
      const answer = await answerTo('/v1/imports', { bookings: workbookOf({ Sales: year }) }, options);
      expect(answer).toMatchObject({ rowsUsed: 15_000, bookings: 25_000, departures: 365 });
      expect(answer.history).toBe((await importBookings(csvOf(year), options)).history);
    });

    test('know the names of months, time zones, and what LibreOffice writes', async () => {
      const saved = readFileSync(fromRoot('test/fixtures/libreoffice/sheets.xlsx'));
      const files = [
        [caseFile('italian-months'), PLAIN],
        [caseFile('time-zones'), { ...PLAIN, timeZone: 'Asia/Tokyo' }],
        [saved, PLAIN],
      ] as const;
      for (const [bookings, options] of files)
        expect((await answerTo('/v1/imports', { bookings }, options)).history).toBe(
          (await importBookings(bookings, options)).history,
        );
    });

    test('propose their options, and name the part that is wrong', async () => {
      const bookings = caseFile('party-size');
      expect((await answerTo('/v1/imports', { bookings }, { preview: true })).preview.proposed).toMatchObject(
        { seats: 'seats', pricePer: 'row' },
      );
      const problem = await expectProblem(
        send('/v1/imports', { bookings }, { ...PLAIN, edges: '30,7' }),
        422,
        /down to 0/,
      );
      expect(problem.errors[0].field).toBe('edges');
    });

    test('an estimate reads a workbook of more than 512 KB', async () => {
      const [market, history] = ['market.json', 'history.csv'].map((name) =>
        readFileSync(fromRoot(`test/reference/domestic/${name}`), 'utf8'),
      );
      const estimate = (file: string | Uint8Array) =>
        answerTo('/v1/estimates', { market, history: file }, { estimator: 'gamma', describe: true });
      expect(await estimate(workbookOf({ Data: rowsOf(history) }))).toEqual(await estimate(history));
      // Ten whole departures and a part of the next.
      expect((await estimate(caseFile('workbooks', 'dep12.xlsx'))).input.departures).toBe(11);
    });
  });
}
