import { expect, test } from 'vitest';
import { InputError } from '../engine/support/input-error.js';
import { sizeStudy } from './library/size.js';

const study = { markets: ['domestic'], estimators: ['se', 'ukf'], volumes: { low: 0.6, high: 1.6 } };

test('counts the simulations, and their time grows with the replications', async () => {
  const [one, five] = await Promise.all([1, 5].map((replications) => sizeStudy({ ...study, replications })));
  expect([one.simulations, five.simulations, (await sizeStudy('Paper')).simulations]).toEqual([4, 20, 360]);
  expect(five.seconds).toBeCloseTo(5 * one.seconds, 9);
  expect(five.largest).toEqual(one.largest);
});

test('says when a study is planned for hours', async () => {
  const notices: string[] = [];
  const onNotice = (notice: string) => notices.push(notice);
  await sizeStudy(study, { onNotice });
  await sizeStudy({ ...study, departures: 100_000, replications: 1000 }, { onNotice });
  expect(notices).toEqual([expect.stringMatching(/planned to take about \d+ (h|days)/)]);
});

test.each([
  ['papr', /did you mean "paper"/],
  [{ ...study, burnIn: 100 }, /^burnIn/],
  [42, /object/],
])('refuses %j as a run would', async (given, message) => {
  const error = await sizeStudy(given).catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(message)]);
});
