import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { bidPrices, bookingLimits, drawControlled } from '../../../test/helpers/controlled-history.js';
import { backend } from '../../../test/helpers/estimators.js';
import { drawHistory } from '../../../test/helpers/histories.js';
import { observationOf, small } from '../../../test/helpers/markets.js';
import type { Departure } from '../../files/history/history.js';
import { toRows } from '../../model/block.js';
import { fitMarket, type FitOptions } from './fit.js';

const fit = (departures: Departure[], closures?: FitOptions['closures']) =>
  fitMarket(departures, small, { name: 'fitted', referenceFare: small.referenceFare, closures }, backend);
const underBidPrices = drawControlled(small, bidPrices, 2000);

test('under bid prices it finds that a booking takes one seat, and the true volumes', async () => {
  const { market, caveats } = await fit(underBidPrices);
  expectClose([market.closureFeedback!], [1], 0.15);
  expectClose(market.demand.volume, small.demand.volume, 0.1);
  expect(caveats.join()).toMatch(/taken to come from bid prices/);
  expect(caveats.join()).not.toMatch(/bear out/);
});

test('it tells booking limits from bid prices, and makes no correction for them', async () => {
  const { market, caveats } = await fit(drawControlled(small, bookingLimits, 2000));
  expect(caveats.join()).toMatch(/look like those of booking limits/);
  expect(market.closureFeedback).toBeUndefined();
  expectClose(market.demand.volume, small.demand.volume, 0.15);
});

test.each([
  ['booking-limits', bidPrices, false],
  ['bid-prices', bookingLimits, true],
] as const)('told of %s, it does not ask the history', async (closures, control, corrects) => {
  const { market, caveats } = await fit(drawControlled(small, control, 2000), closures);
  expect(market.closureFeedback !== undefined).toBe(corrects);
  expect(caveats.join()).not.toContain('`closures');
});

test('it finds no feedback in closures that were drawn by lot', async () => {
  const whole = drawHistory(small, { length: 1000, closures: true });
  // Two departures in one: a class that was open in one of them was on sale for half the time.
  const halves = whole.slice(0, 500).map((first, index) => {
    const added = (of: 'bookings' | 'open' | 'lowest', by: number) =>
      first[of].map((value, cell) => (value + whole[500 + index][of][cell]) / by);
    return { ...first, bookings: added('bookings', 1), open: added('open', 2), lowest: added('lowest', 2) };
  });
  for (const departures of [whole, halves]) {
    const { market, caveats } = await fit(departures);
    expect(market.closureFeedback).toBeUndefined();
    expect(caveats.join()).not.toMatch(/`closures|bear out/);
  }
});

test('it names the slice whose open shares are wrong, and doubts its volume more', async () => {
  // The middle slice has the shares of another departure, kept off 0 so that no booking is lost.
  const misreported = underBidPrices.map((departure, index) => {
    const open = departure.open.map((share, cell) =>
      cell >> 2 === 1 ? Math.max(0.05, underBidPrices.at(index - 1)!.open[cell]) : share,
    );
    return { ...departure, ...observationOf(toRows(departure.bookings, 3, 4), toRows(open, 3, 4)) };
  });
  const [sound, doubted] = [await fit(underBidPrices), await fit(misreported)];
  expect(doubted.caveats.join()).toContain(`open shares in the slices opening ${small.sliceEdges[1]} days`);
  expect(doubted.market.systematicSd!.volume[1]).toBeGreaterThan(sound.market.systematicSd!.volume[1]);
});
