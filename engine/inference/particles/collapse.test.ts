import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot } from '../../../test/helpers/command.js';
import { estimatorFor, learn } from '../../../test/helpers/estimators.js';
import { domestic, small, smallDeparture } from '../../../test/helpers/markets.js';
import { readHistory } from '../../files/history/read.js';
import { collapseWarning } from './collapse.js';

const { departures } = await readHistory(
  readFileSync(fromRoot('test/reference/domestic/history.csv')),
  domestic,
);
const warningOf = async (choice: unknown) =>
  collapseWarning(await learn(await estimatorFor(choice, domestic), departures));

test("the paper's filter is found collapsed in 333 dimensions, with either proposal", async () => {
  expect(await warningOf('pf')).toMatch('collapsed');
  expect(await warningOf({ type: 'pf', proposal: 'prior' })).toMatch('collapsed');
});

test('a sound cloud, and an estimator without one, get no warning', async () => {
  expect(await warningOf({ type: 'rbpf', particles: 200 })).toBeNull();
  expect(await warningOf('gamma')).toBeNull();
  const plenty = await estimatorFor({ type: 'pf', particles: 20_000 }, small);
  expect(collapseWarning(await learn(plenty, [smallDeparture]))).toBeNull();
});

test('a state that was saved without the due variance is judged from its next departure on', async () => {
  const before = await learn(
    await estimatorFor({ type: 'pf', particles: 200 }, domestic),
    departures.slice(0, -1),
  );
  const { 'dueVariance?': _, ...saved } = await before.save!();
  const resumed = await estimatorFor({ type: 'pf', particles: 200 }, domestic);
  await resumed.restore!(saved);
  resumed.predict!();
  await resumed.update(departures.at(-1)!);
  expect(collapseWarning(resumed)).toMatch('collapsed');
});
