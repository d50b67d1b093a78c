import { expect, test } from 'vitest';
import { InputError } from '../../engine/support/input-error.js';
import { sum } from '../../engine/support/sum.js';
import { small } from '../../test/helpers/markets.js';
import { twoClassMarket } from '../../test/helpers/two-classes.js';
import { simulate } from '../library/simulate.js';

const cancelling = {
  ...twoClassMarket({ rate: [0.2, 0.1], noShow: [0.2, 0.1], refund: [1, 0.5] }, 1.5),
  deniedBoardingCost: 260,
};

function rowsOf(csv: string): Record<string, string>[] {
  const [header, ...lines] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

const total = (rows: Record<string, string>[], column: string): number =>
  sum(rows.map((row) => Number(row[column])));

test('the exported bookings account for the revenue, the denied boardings and the empty seats', async () => {
  const answer = await simulate(cancelling, { departures: 40, estimator: 'frozen', include: ['bookings'] });
  const bookings = rowsOf(answer.bookings!);
  const flown = bookings.filter(({ status }) => status === 'flown');
  const over = [...new Set(flown.map((row) => row.flown))].map(
    (day) => flown.filter((row) => row.flown === day).length - cancelling.capacity,
  );
  const denied = sum(over.map((count) => Math.max(0, count)));
  const halfKept = bookings.filter((row) => row.status !== 'flown' && row.class === 'Q');
  expect(denied).toBeGreaterThan(0);
  expect(40 * answer.deniedBoardings!).toBeCloseTo(denied);
  expect(40 * answer.emptySeats!).toBeCloseTo(denied - sum(over));
  expect(40 * answer.revenue).toBeCloseTo(total(flown, 'paid') + total(halfKept, 'paid') / 2 - 260 * denied);
});

test.each([0, 30])(
  'with %i departures on sale, the history counts what the bookings list',
  async (onSale) => {
    const answer = await simulate(cancelling, {
      departures: 40,
      onSale,
      estimator: 'frozen',
      include: ['bookings'],
    });
    const [history, bookings] = [answer.history, answer.bookings!].map(rowsOf);
    const withStatus = (wanted: string): number => bookings.filter(({ status }) => status === wanted).length;
    expect(['bookings', 'cancellations', 'no_shows'].map((column) => total(history, column))).toEqual([
      bookings.length,
      withStatus('cancelled'),
      withStatus('no-show'),
    ]);
    expect(withStatus('booked') > 0).toBe(onSale > 0);
    expect(history[0].as_of).toBe(onSale > 0 ? '10' : undefined);
  },
);

test('a market without cancellations has no columns for them', async () => {
  expect((await simulate(small, { departures: 2 })).split('\n')[0]).toBe(
    'departure,days_before,class,bookings,open,fare',
  );
});

test('says which cost it assumes for a denied boarding', async () => {
  const notices: string[] = [];
  const market = { ...cancelling, deniedBoardingCost: undefined };
  await simulate(market, { departures: 1, onNotice: (notice) => notices.push(notice) });
  expect(notices).toEqual([expect.stringContaining('turning a customer away cost 500')]);
});

test('stops when asked to, and closes an own estimator', async () => {
  const stop = new AbortController();
  const seen = { updates: 0, closed: 0 };
  const own = {
    create: ({ initialEstimate }: { initialEstimate: Float64Array }) => ({
      estimate: initialEstimate,
      update: () => void seen.updates++,
      close: () => void seen.closed++,
    }),
  };
  const onProgress = (done: number): void => (done === 3 ? stop.abort(new Error('enough')) : undefined);
  const options = { estimator: 'own', estimators: { own }, signal: stop.signal, onProgress };
  await expect(simulate(small, options)).rejects.toThrow('enough');
  expect(seen).toEqual({ updates: 3, closed: 1 });
});

test.each([
  [{ departures: 5, onSale: 5 }, 'onSale'],
  [{ departure: 5 }, 'departure'],
  [{ estimator: { type: 'ukf', overbooking: 'learnt', control: 'emsr-b' } }, 'overbooking'],
])('refuses %j', async (options, field) => {
  const refusal = simulate(cancelling, options as object);
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(field);
});
