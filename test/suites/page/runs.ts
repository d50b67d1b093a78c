import { mkdir, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { until } from '../../helpers/edge/hosts.js';
import { tiny } from '../../helpers/edge/studies.js';
import { MARKUP } from '../contract/subject.js';
import { PHONE, type Site } from './site.js';

export function describeRuns(site: Site) {
  describe('runs', () => {
    test('on a phone: finds a run, shows its names as text and its figures, downloads, and adds replications', async () => {
      const estimators = ['se', { type: 'ukf', label: MARKUP }];
      const id = await site.api.start({
        ...tiny,
        name: `Étude ${MARKUP}`,
        volumes: { low: 0.6, high: 1.6 },
        estimators,
      });
      const { results } = await site.api.summary(id);
      const user = await site.open('#/runs', { viewport: PHONE });
      const { page } = user;
      await user.fill({ 'Find by name': 'étude' });
      await page.waitForResponse(/search=%C3%A9tude/);
      await expect.poll(() => page.locator('.runs a').count()).toBe(1);
      expect(await user.width()).toBe(PHONE.width);

      await user.follow(MARKUP);
      await user.pick('Volume', 'high');
      const { efficiency } = results.find(
        ({ estimator, volume }) => estimator === MARKUP && volume === 'high',
      );
      expect(await page.locator('tr', { hasText: MARKUP }).locator('b').first().textContent()).toBe(
        efficiency.mean.toFixed(2),
      );
      expect(efficiency.low).toBeNull();
      await user.sees(/rests on too few replications/);
      expect(await page.locator('img').count()).toBe(0);
      expect(JSON.parse(await user.download('summary.json')).results).toEqual(results);

      const svg = page.frameLocator('iframe').locator('figure > svg').first();
      const scale = (await svg.boundingBox()).width / Number(await svg.getAttribute('width'));
      expect(scale * Number(await svg.getAttribute('font-size'))).toBeGreaterThanOrEqual(10);
      expect(await user.width()).toBe(PHONE.width);

      await user.fill({ 'Replications in all': '1' });
      await user.press('Add replications');
      expect(await user.complaintAt('Replications in all')).toMatch('more than the present 2');
      await user.fill({ 'Replications in all': '3' });
      await user.press('Add replications');
      await user.sees('Grown from an earlier run');
      const grown = await user.runId();
      expect(await site.api.ended(grown)).toMatchObject({ grownFrom: id, progress: { done: 12 } });

      await user.answering(true, () => user.press('Delete'));
      await page.waitForURL(/#\/runs$/);
      expect((await site.api.send(`/v1/runs/${grown}`)).status).toBe(404);
    });

    test('shows the attached machines, and why the server is not ready', async () => {
      const { version } = await site.api.get<{ version: string }>('/health');
      const backends = [{ name: 'gpu', device: MARKUP }];
      const report = {
        version,
        name: 'basement',
        backends,
        threads: 8,
        simulationBytes: 4e9,
        leaseSeconds: 600,
        underway: [],
      };
      const response = await site.api.send('/v1/machines/basement', {
        method: 'PUT',
        body: JSON.stringify(report),
        headers: { 'Content-Type': 'application/json' },
      });
      expect(response.status).toBe(200);
      // A folder in the place of its probe keeps the server from writing it.
      const probe = join(site.hosts.folder, 'data', '.probe');
      await until('the probe to be blocked', () =>
        mkdir(probe).then(
          () => true,
          () => false,
        ),
      );
      onTestFinished(() => rmdir(probe));

      const user = await site.open('#/runs');
      await user.sees(/^Server not ready · 1 worker with 2 threads/);
      await user.sees(/^The data folder cannot be written/);
      expect(await user.control('Attached machines').locator('li').textContent()).toMatch(
        `idle basement gpu on ${MARKUP} · 8 threads`,
      );
    });
  });
}
