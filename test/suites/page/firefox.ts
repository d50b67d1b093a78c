import { launch } from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { TUESDAY } from '../../helpers/morning.js';
import { findProgram } from '../../helpers/programs.js';
import { type Site, TOKEN } from './site.js';
import { airlineExport } from './exports.js';

const firefoxPath = findProgram('firefox-esr', 'firefox');

export function describeFirefox(site: Site) {
  test.skipIf(!firefoxPath)(
    'in Firefox: from an export to an answer that outlasts a reload, and on to the next morning',
    async () => {
      const browser = await launch({
        browser: 'firefox',
        executablePath: firefoxPath,
        timeout: 120_000,
        // No name resolves, so the browser cannot reach out.
        extraPrefsFirefox: { 'network.dns.disabled': true, 'network.proxy.type': 0 },
      });
      onTestFinished(() => browser.close());
      const [page] = await browser.pages();
      const faults: string[] = [];
      page.setDefaultTimeout(90_000);
      page.on('pageerror', (error: Error) => faults.push(error.message));
      const find = (selector: string) => page.waitForSelector(selector);
      const sees = (text: string) =>
        page.waitForFunction((wanted) => document.body.innerText.includes(wanted), {}, text);
      const press = (selector: string) => page.locator(selector).click();
      const choose = async (today: string) => {
        await (await find('.drop input')).uploadFile(site.file('firefox.csv', airlineExport(today)));
        await sees('Drop a newer export here');
      };

      await page.goto(site.api.url);
      await press('.ways a');
      await (await find('.drop input')).uploadFile(site.file('firefox.csv', airlineExport()));
      await (await find('dialog[open] input')).type(`${TOKEN}\n`);
      await (await find('[data-path="settings.markets.small.fit.capacity"] input')).type('12');
      await press('.action-bar .primary');
      await sees('Forecast as of 2026-03-02');
      await press('.calendar button');
      await find('.curve polyline');

      await page.reload();
      await sees('Forecast as of 2026-03-02');
      await choose(TUESDAY);
      await press('.action-bar .primary');
      await sees('Changes since 2026-03-02');
      expect(await page.$eval('[data-path$="small.fit.capacity"] input', (input) => input.value)).toBe('12');
      expect(faults).toEqual([]);
    },
  );
}
