import { readFileSync } from 'node:fs';
import { parse as parseCsv } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';

import { HISTORY_FILE, MARKET_FILE, smallMarket } from '../../helpers/edge/studies.js';
import { group, LATER, TUESDAY } from '../../helpers/morning.js';
import { MARKUP } from '../contract/subject.js';
import { airlineExport } from './exports.js';
import { PHONE, type Site, type User } from './site.js';

const PICTURE = Buffer.from('89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489', 'hex');
const SEATS = { north: '30', small: '12' };

/** Stands in for the dialog that gives a handle, which no test can operate. The handle itself is real. */
const PICKER = `window.showOpenFilePicker = async () =>
  [await (await navigator.storage.getDirectory()).getFileHandle('export.csv')]`;

const overwrite = ({ page }: User, content: string) =>
  page.evaluate(async (text) => {
    const handle = await (
      await navigator.storage.getDirectory()
    ).getFileHandle('export.csv', { create: true });
    const stream = await handle.createWritable();
    await stream.write(text);
    await stream.close();
  }, content);

const forecastRows = async (user: User) =>
  parseCsv(await user.download('Download forecast.csv'), { columns: true, cast: true });

export function describeBookings(site: Site) {
  describe('bookings', () => {
    test('two mornings: seats by route, an override, a reload, an overwritten export, and what changed', async () => {
      const user = await site.open('#/bookings', { script: PICKER });
      const { page } = user;
      await overwrite(user, airlineExport());
      await user.press('Choose a file');
      await user.fill({ ...SEATS, 'Cost of a denied boarding': '600,50' });
      await user.forecast();
      await user.sees('Forecast as of 2026-03-02');
      expect(await user.isInView('Forecast as of 2026-03-02')).toBe(true);
      expect(await page.locator('img').count()).toBe(0);
      expect(await page.locator('.answer').textContent()).not.toMatch(/`|open column|deniedBoardingCost/);

      await user.press('small');
      await user.press(/^2026-03-07: load/);
      await user.press('Select a range');
      await user.press(/^2026-03-05: load/);
      await user.fill({ 'Demand ×': '1,5', 'Other seats': '9' });
      await user.press('Add the override');
      await user.sees(/^This answer is for earlier settings/);
      await user.forecast();
      await user.button(/^2026-03-06: .*overridden$/).waitFor();

      await user.unfold('Settings');
      const saved = await user.download('Save settings');
      const settings = parseYaml(saved);
      expect(settings).toMatchObject({
        fit: { deniedBoardingCost: 600.5 },
        markets: { small: { fit: { capacity: 12 } } },
        forecast: {
          overrides: [
            { from: '2026-03-05', to: '2026-03-07', market: 'small', demand_factor: 1.5, capacity: 9 },
          ],
        },
      });
      expect(settings.import.asOf).toBeUndefined();
      const expected = await site.operate('dailies', {
        bookings: airlineExport(),
        settings: saved,
        include: 'csv',
      });
      expect(await user.download('Download forecast.csv')).toBe(expected.forecastCsv);
      expect(await user.download('Download controls.csv')).toBe(expected.controlsCsv);

      await page.reload();
      await user.sees('Forecast as of 2026-03-02');
      await user.press('Forecast');
      await user.sees(/^Choose the export again/);
      await user.press('Choose a file');
      await user.sees('export.csv');
      await overwrite(user, airlineExport(TUESDAY, group(15)));
      await user.forecast();
      await user.sees('Changes since 2026-03-02');
      await user.button(`north, ${LATER}`).first().click();
      await user.sees(`${LATER}, in 14 days`);
      const overridden = (await forecastRows(user)).find(
        (row) => row.market === 'small' && row.departure === '2026-03-06',
      );
      expect(overridden).toMatchObject({ as_of: '2026-03-03', capacity: 9 });

      await user.answering(true, () => user.press('Forget everything'));
      await user.sees('Try a sample');
      await page.reload();
      await user.give('Choose a file', site.file('fresh.csv', airlineExport()));
      expect(await user.control('small').inputValue()).toBe('');
    });

    test('on a phone: marks what is missing or wrong, keeps all past a bad file, and reads its own history', async () => {
      const user = await site.open('#/bookings', { viewport: PHONE });
      const { page } = user;
      let forecasts = 0;
      page.on('request', (request) => request.url().endsWith('dailies') && forecasts++);
      await user.give('Choose a file', site.file('export.csv', airlineExport('2026-03-01')));
      await user.fill({ 'Day of the export': '' });
      await user.press('Forecast');
      expect(await user.complaintAt('Day of the export')).toMatch('Give the day');
      expect(await user.isInView(/^Give the day/)).toBe(true);
      await user.pick('Date of travel', 'none');
      await user.press('Forecast');
      expect(await user.complaintAt('Date of travel')).toBe('Choose the column that holds this date.');
      expect(forecasts).toBe(0);

      await user.pick('Date of travel', 'flight_date');
      const path = site.file('export.csv', airlineExport());
      await user.press('Forecast');
      await user.sees(/^export.csv has changed on disk/);
      await user.give('Choose a file', path);
      await user.sees(/^These settings are taken up/);
      await user.fill({ 'Day of the export': '02.03.2026' });
      await user.pick('Date of booking', 'class');
      await user.press('Forecast');
      expect(await user.complaintAt('Date of booking')).toMatch(/class/);
      await user.pick('Date of booking', 'booked');
      await user.give(
        'Load settings',
        site.file(
          'settings.yaml',
          'fit: {denied-boarding-cost: 500, referenceFare: 99}\nmarkets: {SMALL: {fit: {capacity: 12}}}',
        ),
      );
      await user.press('Remove fit.referenceFare');
      expect(await user.control('small').inputValue()).toBe('12');
      expect(await user.control('Cost of a denied boarding').inputValue()).toBe('500');
      await user.forecast();
      await user.sees('Forecast as of 2026-03-02');

      for (const [name, content] of [
        ['empty.csv', ''],
        ['cat.png', PICTURE],
      ] as const) {
        await user.drop(name, content);
        await user.sees(new RegExp(`^${name}`));
        expect(await user.isInView(new RegExp(`^${name}`))).toBe(true);
        await user.sees('Forecast as of 2026-03-02');
      }

      await user.unfold('The table of all departures');
      await user.unfold('Estimate and backtest');
      await user.press('Estimate demand');
      await user.unfold('Bid prices for a new departure');
      await user.button('Download bid-prices.json').waitFor();
      await user.press(/^2026-03-07: load/);
      const cut = await page
        .locator('.scroll:visible')
        .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length);
      expect([cut, await user.width()]).toEqual([0, PHONE.width]);

      const onHand = async () =>
        (await forecastRows(user)).map((row) => [row.market, row.departure, row.on_hand]);
      const before = await onHand();
      await user.drop('history.csv', await user.download('Download history.csv'));
      await user.sees('This is a history, which needs no import');
      await user.forecast();
      expect(await onHand()).toEqual(before);
      await user.button(MARKUP).waitFor();
    });

    test('estimates a history from a market file, and a result names its estimator', async () => {
      const user = await site.open('#/estimate');
      await user.give('Choose a file', HISTORY_FILE);
      await user.unfold('Estimate and backtest');
      await user.give('Start from a market file', MARKET_FILE);
      await user.pick('Estimator', 'ukf: Unscented Kalman filter');
      await user.press('Estimate demand');
      const expected = await site.operate('estimates', {
        history: readFileSync(HISTORY_FILE, 'utf8'),
        market: JSON.stringify(smallMarket),
      });
      expect(Number(await user.page.locator('td b').first().textContent())).toBeCloseTo(
        expected.estimate.volume[0],
        2,
      );
      await user.pick('Estimator', 'se: Simple estimator');
      await user.sees(/^Demand in small after \d+ departures, estimated by ukf$/);
    });
  });
}
