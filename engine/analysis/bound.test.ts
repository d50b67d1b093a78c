import { expect, test } from 'vitest';
import { expectClose } from '../../test/helpers/close.js';
import { backend } from '../../test/helpers/estimators.js';
import { small, smallDeparture } from '../../test/helpers/markets.js';
import { scaleBlock, toVector } from '../model/block.js';
import type { Market } from '../model/market-fields.js';
import { boundHistory } from './bound.js';

async function sdAfter(days: number[], market: Market, covariance: 'dense' | 'low-rank') {
  const departures = days.map((day) => ({ ...smallDeparture, label: `${day + 1}`, day }));
  return toVector((await boundHistory({ departures, notices: [] }, market, backend, { covariance })).sd);
}

test.each(['dense', 'low-rank'] as const)(
  'a %s bound drifts by the days, and learns nothing from a special date',
  async (form) => {
    const daily = { ...small, driftDays: 1 };
    const afterFourDays = await sdAfter([0, 4], daily, form);
    expectClose(
      afterFourDays,
      await sdAfter([0, 4], { ...small, driftSd: scaleBlock(small.driftSd, 2, 2) }, form),
      1e-10,
    );
    expectClose(afterFourDays, await sdAfter([0, 1, 4], { ...daily, specialDates: [2] }, form), 1e-10);
    expect(await sdAfter([0, 1, 4], daily, form)).not.toEqual(afterFourDays);
  },
);
