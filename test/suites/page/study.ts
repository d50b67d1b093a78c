import { describe, expect, test } from 'vitest';
import { fromRoot } from '../../helpers/command.js';
import { PHONE, type Site, TOKEN } from './site.js';

export function describeStudy(site: Site) {
  describe('a new study', () => {
    test('by keyboard: gives the token, starts a study, cancels it, and sees what its results cover', async () => {
      const user = await site.open('', { signedIn: false });
      const { keyboard } = user.page;
      await user.sees('Your bookings');
      await user.follow('Set up a study');
      for (const [prompt, token] of [
        ['This server needs its token', 'wrong'],
        ['That token was not accepted.', TOKEN],
      ]) {
        await user.sees(prompt);
        await keyboard.type(`${token}\n`);
      }
      await user.sees('24');
      await user.button(/^paper/).press('Enter');
      await user.sees('360');
      await user.tabTo('Start the run');
      await keyboard.press('Enter');
      const id = await user.runId();
      await user.sees('Cancel the run');
      await user.tabTo('Cancel the run');
      await site.api.when(id, ({ progress }) => progress.done >= 8);
      await keyboard.press('Enter');
      await user.sees('cancelled');
      await user.sees(/of 360 simulations, which cover \w+ \(\w+.*There is nothing yet on /);

      await keyboard.press('Enter');
      await user.sees('Cancel the run');
      await keyboard.press('Enter');
      expect(await site.api.ended(id)).toMatchObject({ name: 'paper', status: 'cancelled' });
    });

    test('on a phone: shows errors at their fields, reads YAML and lists of values, and runs the form', async () => {
      const user = await site.open('#/study', { viewport: PHONE });
      await user.fill({ Particles: 'many' });
      await user.press('Start the run');
      expect(await user.complaintAt('Particles')).toMatch(/must be a number/);
      expect(await user.isInView(/must be a number/)).toBe(true);
      await user.fill({ Particles: '30', Departures: '6' });
      expect(await user.complaintAt('Burn-in')).toMatch(/must be below departures/);
      await user.fill({ 'Burn-in': '2', Replications: '1' });
      await user.press('Remove estimator 1');

      await user.control('connection').check();
      await user.sees('A study takes markets or networks, not both. Untick either domestic or connection.');
      await user.control('connection').uncheck();
      await user.control('domestic').uncheck();
      await user.give('Add market file', fromRoot('examples/tutorial/shuttle.yaml'));
      await user.press('Add volume');
      expect(await user.complaintAt('Volume name')).toMatch('Give this volume a name');
      await user.page.keyboard.type('high');

      await user.press('Add sweep');
      await user.fill({ Values: '0,5 1,25' });
      await user.sees('2 values: 0.5 · 1.25');
      await user.press('Add sweep');
      await user.control('Setting').last().selectOption({ label: 'capacity' });
      await user.control('Values').last().fill('20, 30');
      await user.control('Name').press('Enter');
      await user.sees('24');
      expect(user.page.url()).toMatch(/#\/study$/);
      expect(await user.width()).toBe(PHONE.width);

      await user.press('Start the run');
      expect((await site.api.summary(await user.runId())).study).toMatchObject({
        markets: [{ name: 'shuttle', capacity: 30 }],
        volumes: { medium: 1, high: 1 },
        estimators: [{ type: 'mle' }, { type: 'ukf' }, { type: 'pf', particles: 30 }],
        sweep: [
          { setting: 'drift', values: [0.5, 1.25] },
          { setting: 'capacity', values: [20, 30] },
        ],
      });
      await user.sees(/^One replication gives no interval/);
      expect(await user.page.locator('td[data-label=Capacity]').allTextContents()).toContain('20');
      expect(await user.width()).toBe(PHONE.width);
    });

    test('keeps a draft, asks before it is replaced, and carries it to text and back', async () => {
      const user = await site.open('#/study');
      await user.fill({ Name: 'mine', Departures: '100000', Replications: '200' });
      await user.sees(/^This is a long study/);
      await user.page.reload();
      await user.follow('Runs');
      await user.follow('New study');
      await user.answering(false, () => user.press(/^drift/));
      expect(await user.control('Name').inputValue()).toBe('mine');

      await user.press('Edit as text');
      await user.fill({ 'JSON or YAML': 'markets: [domestik]\nestimators: [se]' });
      expect(await user.complaintAt('JSON or YAML')).toMatch(/markets\[0\].*did you mean "domestic"/);
      await user.fill({ 'JSON or YAML': 'name: typed\nnetworks: [hub]\nestimators: [se]' });
      await user.press('Back to the form');
      expect(await user.control('hub').isChecked()).toBe(true);
      await user.answering(true, () => user.press(/^drift/));
      expect(await user.control('Name').inputValue()).toBe('drift');
    });
  });
}
