import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { fit, forecast, importBookings } from '../../../index.js';
import { chromiumPath, launchBrowser } from '../../../test/helpers/browser.js';
import { Hosts } from '../../../test/helpers/edge/hosts.js';
import { MARKUP } from '../../../test/suites/contract/subject.js';

describe.skipIf(!chromiumPath)("the analyst's page", () => {
  const hosts = new Hosts();
  let browser: Browser, url: string;

  beforeAll(async () => {
    [{ url }, browser] = await Promise.all([hosts.serve([]), launchBrowser()]);
  });
  afterAll(() => Promise.all([browser.close(), hosts.close()]));

  async function open(width: number) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const faults: string[] = [];
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => faults.push(error.message));
    onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
    await page.goto(`${url}/#/bookings`);
    return page;
  }

  const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

  async function downloaded(page: Page, name: string) {
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, `Download ${name}`)]);
    return readFileSync(await download.path(), 'utf8');
  }

  async function drop(page: Page, text: string) {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'export.csv'));
      return transfer;
    }, text);
    await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
  }

  test('on a phone: takes the sample to the forecast of the library, with bid prices and a backtest', async () => {
    const page = await open(360);
    await press(page, 'Try a sample');
    const bookings = await downloaded(page, 'sample-bookings.csv');
    const asOf = await page.getByLabel('Day of the export').inputValue();
    await press(page, 'Forecast');

    const columns = { departure: 'flown', booked: 'sold', price: 'paid', class: 'class', status: 'status' };
    const { history } = await importBookings(bookings, { ...columns, cancelledOn: 'cancelled_on', asOf });
    const { market } = await fit(history, { capacity: 60, deniedBoardingCost: 600, name: 'sample-bookings' });
    const { departures } = await forecast(history, market);
    const rows = parse(await downloaded(page, 'forecast.csv'), { columns: true, cast: true });
    expect(rows.map((row) => [row.final, row.bid_price])).toEqual(
      departures.map(({ final, bidPrice }) => [final.mean, bidPrice]),
    );
    expect(rows).toHaveLength(60);
    expect(await page.frameLocator('iframe').locator('.curves svg').count()).toBeGreaterThanOrEqual(60);
    expect(JSON.parse(await downloaded(page, 'bid-prices.json')).bidPrices[0]).toHaveLength(60);
    expect(JSON.parse(await downloaded(page, 'backtest.json')).horizons).toHaveLength(3);
    expect(await page.locator('.problem:visible').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('takes a dropped file of two routes, asks for what is ambiguous, and shows names as text', async () => {
    const page = await open(1280);
    const rows = ['A', MARKUP].flatMap((route, index) =>
      Array.from({ length: 240 * (index + 1) }, (_, at) => {
        const day = String((at % 12) + 1).padStart(2, '0');
        return `${route};${day}/03/2026;${at % 40};${at % 7 ? 100 : 200}`;
      }),
    );
    await drop(page, `route;departure;lead time;price\n${rows.join('\n')}\n`);
    expect(await page.getByLabel('Route or property').inputValue()).toBe('route');
    await press(page, 'Forecast');
    const dates = page.getByLabel('Order of dates');
    await dates.and(page.locator('[aria-invalid=true]')).selectOption('day-first');
    await page.getByLabel('Capacity').fill('45');
    await press(page, 'Forecast');
    await page.getByText('720 bookings for 24 departures from 2026-03-01 to 2026-03-12').waitFor();
    await page.getByLabel('Show the results of').selectOption(MARKUP);
    await page.getByText(`Expected revenue of ${MARKUP}`).waitFor();
    const { demand } = JSON.parse(await downloaded(page, 'market.json'));
    expect(demand.independent.flat().reduce((sum, level) => sum + level)).toBeCloseTo(40, -1);
    await page.getByText('No departure of the history is on sale').waitFor();
    expect(await page.locator('img').count()).toBe(0);
  });
});
