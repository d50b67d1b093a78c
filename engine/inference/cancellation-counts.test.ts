import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { bytesOf } from '../../test/helpers/histories.js';
import { drawSales, historyOfSales, inn } from '../../test/helpers/sales.js';
import { fitCancellation } from '../analysis/estimate/cancellation-rates.js';
import { readHistory } from '../files/history/read.js';
import { CancellationCounts } from './cancellation-counts.js';

const twoSlices = { classes: inn.classes, sliceEdges: [14, 7, 0] };
const departureOf = (bookings: number[], cancellations: number[], noShows = [0, 0]) => ({
  bookings: Float64Array.from(bookings),
  cancellations: Float64Array.from(cancellations),
  noShows: Float64Array.from(noShows),
});

test('many bookings give back the rates that they were drawn with', async () => {
  const { departures } = await readHistory(
    bytesOf(
      historyOfSales(
        drawSales(() => inn, 1500),
        inn,
        1490,
      ),
    ),
    inn,
  );
  const { rate, noShow } = fitCancellation(departures, inn)!;
  expectClose(
    [...rate.flat(), ...noShow],
    [...inn.cancellation.rate.flat(), ...inn.cancellation.noShow],
    0.05,
    0.005,
  );
});

test('a booking made within a slice is exposed for only a part of it', () => {
  // At a chance of one half, a share of 0.5 / ln 2 of the new bookings is left.
  const lost = 1e6 * (1 - 0.5 / Math.LN2);
  const counts = new CancellationCounts(twoSlices);
  counts.add(departureOf([1e6, 1e6, 0, 0], [lost, lost, (1e6 - lost) / 4, (1e6 - lost) / 4]));
  expectClose(counts.rates().rate.flat(), [0.5, 0.5, 0.25, 0.25], 1e-3);
});

test('a thin cell takes after its neighbours, and does not believe its one cancellation', () => {
  const counts = new CancellationCounts(twoSlices);
  counts.add(departureOf([1, 1000, 0, 0], [0, 50, 1, 95], [0, 43]));
  const { rate, noShow } = counts.rates();
  expectClose([rate[0][0], rate[1][0], noShow[0]], [0.1, 0.1, 0.05], 0.5);
});

test('no cancellations give rates of 0, which give way once there are some', () => {
  const counts = new CancellationCounts(twoSlices);
  counts.add(departureOf([5, 5, 5, 5], [0, 0, 0, 0]));
  const none = counts.rates();
  expect(none).toEqual({
    rate: [
      [0, 0],
      [0, 0],
    ],
    noShow: [0, 0],
  });
  counts.add(departureOf([1000, 1000, 0, 0], [0, 0, 200, 200]));
  expectClose(counts.rates(none).rate[1], [0.2, 0.2], 0.15);
});

test('where every booking cancels, the chance stays below 1', () => {
  const counts = new CancellationCounts(twoSlices);
  counts.add(departureOf([900, 900, 0, 0], [900, 0, 0, 0], [0, 900]));
  const { rate, noShow } = counts.rates();
  expectClose([rate[0][0], noShow[1]], [0.99, 0.99], 0.005);
});
