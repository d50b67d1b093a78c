import { describe, expect, test } from 'vitest';
import { tiny } from '../../helpers/edge/studies.js';
import { hotelExport } from './exports.js';
import type { Site } from './site.js';

export function describeSideWays(site: Site) {
  describe('less common ways', () => {
    test('runs a competition, and shows its revenues', async () => {
      const user = await site.open('#/study');
      await user.control('domestic').uncheck();
      await user.control('three-markets').check();
      for (const index of [4, 3, 2]) await user.press(`Remove estimator ${index}`);
      const system = await user.page.locator('option', { hasText: /^leg-emsr:/ }).textContent();
      await user.pick('Estimator', system);
      for (const rival of ['fcfs', 'leg-emsr']) await user.control(rival).check();
      await user.fill({ Departures: '4', 'Burn-in': '1', Replications: '1' });
      await user.press('Start the run');
      const { results } = await site.api.summary(await user.runId());
      const { revenue } = results.find(({ sweep }) => sweep === 'fcfs');
      const row = user.page.getByRole('row', { name: 'fcfs' });
      expect(await row.locator('[data-label=Revenue] b').textContent()).toBe(
        Math.round(revenue.mean).toLocaleString('en'),
      );
      expect(await user.page.getByRole('columnheader', { name: 'Efficiency' }).count()).toBe(0);
      await user.follow('Edit as a new study');
      expect(await user.control('fcfs').isChecked()).toBe(true);
    });

    test('follows what is done elsewhere, and lists each run once', async () => {
      const user = await site.open('#/runs');
      const names = () => user.page.locator('.runs strong', { hasText: /^listed/ }).allTextContents();
      await user.sees(/^Server ready/);
      const ids: string[] = [];
      for (let at = 0; at < 21; at++) {
        ids.push(await site.api.start({ ...tiny, name: `listed ${at}`, departures: 100_000 }));
        await site.api.post(`/v1/runs/${ids[at]}/cancel`);
      }
      await user.sees('listed 20');
      await user.button('Show older runs').dblclick();
      await user.sees('listed 0');
      expect(await names()).toEqual(ids.map((_, at) => `listed ${20 - at}`));

      await site.api.send(`/v1/runs/${ids[20]}`, { method: 'DELETE' });
      await user.text('listed 20').waitFor({ state: 'detached' });
      await user.follow('listed 19');
      await user.sees('Resume the run');
      await site.api.send(`/v1/runs/${ids[19]}`, { method: 'DELETE' });
      await user.sees(/^This run has been deleted/);
    });

    test('a hotel reads of rooms and nights, and its date stands in three columns', async () => {
      const user = await site.open('#/bookings');
      await user.drop('inn.csv', hotelExport());
      expect(await user.control('Date of travel, column 3').inputValue()).toBe('arrival_day');
      await user.press('Date of travel: remove a column');
      await user.press('Date of travel: add a column');
      await user
        .control('Date of travel, column 3')
        .and(user.page.locator(':focus'))
        .selectOption('arrival_day');
      await user.fill({ Rooms: '16' });
      await user.forecast();
      await user.press(/^2026-03-07: load/);
      await user.sees('Other rooms');
      expect(await user.page.locator('.answer').textContent()).not.toMatch(
        /\b(seat|departure|flight|fare)s?\b/i,
      );

      await user.unfold('Estimate and backtest');
      await user.press('Backtest');
      await user.sees('Usual pickup');
    });
  });
}
