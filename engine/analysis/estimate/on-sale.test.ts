import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { fromRoot } from '../../../test/helpers/command.js';
import { backend } from '../../../test/helpers/estimators.js';
import { bytesOf } from '../../../test/helpers/histories.js';
import { drawSales, historyOfSales, inn } from '../../../test/helpers/sales.js';
import { readHistory } from '../../files/history/read.js';
import { readState } from '../../files/state.js';
import { estimators, parseEstimator } from '../../parts/table.js';
import { type EstimateJob, type Posterior, runEstimateJob } from './estimate.js';

const sales = drawSales(() => inn, 50);
const read = async (csv: string) => (await readHistory(bytesOf(csv), inn)).departures;
const asOf = (day: number) => read(historyOfSales(sales, inn, day));
const run = (job: Pick<EstimateJob, 'departures'> & Partial<EstimateJob>) =>
  runEstimateJob({ market: inn, choice: parseEstimator('ukf'), ...job }, backend);
const learnt = ({ estimate, sd, cancellation, record, departures, onSale }: Posterior) => ({
  estimate,
  sd,
  cancellation,
  record,
  departures,
  onSale,
});

test('each slice is estimated from all departures that have passed it, as a scalar Kalman filter would', async () => {
  const { estimate, sd, departures, onSale } = await run({ departures: await asOf(20) });
  expect([departures, onSale]).toEqual([20, 14]);
  for (const [slice, closing] of [14, 7, 0].entries()) {
    let [mean, variance] = [inn.demand.independent[slice][0], 4];
    for (let departure = 1; departure <= 20 + closing; departure++) {
      const booked = sales.filter(
        (sale) =>
          sale.departure === departure &&
          sale.fareClass === 0 &&
          sale.booked > closing &&
          sale.booked < inn.sliceEdges[slice],
      ).length;
      if (departure > 1) variance += 0.01;
      const gain = variance / (variance + mean);
      [mean, variance] = [mean + gain * (booked - mean), (1 - gain) * variance];
    }
    expectClose([estimate[2 * slice], sd![2 * slice]], [mean, Math.sqrt(variance)], 1e-6);
  }
});

test.each(Object.keys(estimators))(
  '%s goes on from a day with departures on sale exactly as in one pass',
  async (name) => {
    const choice = parseEstimator(name);
    const { line } = await run({ choice, departures: await asOf(10), save: true });
    const departures = await asOf(23);
    const resumed = await run({ choice, departures, resume: { line: line! } });
    expect(resumed.skipped).toBe(10);
    expect(learnt(resumed)).toEqual(learnt(await run({ choice, departures })));
  },
);

test('a state from before the first departure has flown goes on too', async () => {
  const { line, departures } = await run({ departures: await asOf(0), save: true });
  expect(departures).toBe(0);
  const later = await asOf(5);
  expect(learnt(await run({ departures: later, resume: { line: line! } }))).toEqual(
    learnt(await run({ departures: later })),
  );
});

test('the state keeps the ended slices of departures on sale, so a history need only hold what is new', async () => {
  const { line } = await run({ departures: await asOf(10), save: true });
  expect(learnt(await run({ departures: [], resume: { line: line! } }))).toEqual(
    learnt(await run({ departures: await asOf(10) })),
  );

  const uncancelled = drawSales(() => ({ ...inn, cancellation: undefined }), 50);
  const [header, ...rows] = historyOfSales(uncancelled, inn, 13).trim().split('\n');
  const news = rows.filter((row) => {
    const [departure, opening] = row.split(',').map(Number);
    return departure - inn.sliceEdges[inn.sliceEdges.indexOf(opening) + 1] > 10;
  });
  const saved = await run({ departures: await read(historyOfSales(uncancelled, inn, 10)), save: true });
  const resumed = await run({
    departures: await read([header, ...news].join('\n')),
    resume: { line: saved.line! },
  });
  expect(learnt(resumed)).toEqual(
    learnt(await run({ departures: await read([header, ...rows].join('\n')) })),
  );
});

test('an export from before the state is refused, unless it can take its place', async () => {
  const { line } = await run({ departures: await asOf(20), save: true });
  const earlier = await asOf(15);
  await expect(run({ departures: earlier.slice(5), resume: { line: line! } })).rejects.toThrow(
    /ends with departure 20, which has not flown/,
  );
  expect(learnt(await run({ departures: earlier, resume: { line: line! } }))).toEqual(
    learnt(await run({ departures: earlier })),
  );
});

// Saved on day 10. The file never changes: every release must go on from it.
test('a stored state with departures on sale still opens', async () => {
  const { lines, estimator: choice } = await readState(
    readFileSync(fromRoot('test/fixtures/state-1-on-sale.jsonl')),
  );
  const departures = await asOf(23);
  const [resumed, whole] = [
    await run({ choice, departures, resume: { line: lines.get('')! } }),
    await run({ choice, departures }),
  ];
  expect(resumed).toMatchObject({ skipped: 10, notices: [] });
  expectClose(
    [...resumed.estimate, ...resumed.cancellation!.noShow],
    [...whole.estimate, ...whole.cancellation!.noShow],
    1e-6,
  );
});

test('cancellation rates follow a change', async () => {
  const later = {
    ...inn,
    cancellation: { ...inn.cancellation, rate: inn.cancellation.rate.with(2, [0.1, 0.25]) },
  };
  const departures = await read(
    historyOfSales(
      drawSales((departure) => (departure > 200 ? later : inn), 400),
      inn,
    ),
  );
  const { rate } = (await run({ departures })).cancellation!;
  expectClose([...rate[0], ...rate[2]], [0.4, 0.1, 0.1, 0.25], 0.1, 0.04);
});
