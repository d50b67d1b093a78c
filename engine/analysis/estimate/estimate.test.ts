import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { backend } from '../../../test/helpers/estimators.js';
import { small } from '../../../test/helpers/markets.js';
import { scaleBlock, toVector } from '../../model/block.js';
import { parseMarket } from '../../model/market.js';
import { parseEstimator } from '../../parts/table.js';
import { estimateHistory } from './estimate.js';
import { updatedMarket } from './learnt-market.js';

const prior = scaleBlock(small.priorSd!, 0.3, 0.3);
const market = { ...small, priorSd: prior, systematicSd: scaleBlock(small.priorSd!, 0.4, 0.4) };
const answerWithoutNews = (known: typeof small, name = 'ukf') =>
  estimateHistory({ departures: [], notices: [] }, known, parseEstimator(name), backend);

test("systematicSd adds to an estimator's own in squares, and leaves the estimate alone", async () => {
  const { estimate, sd } = await answerWithoutNews(market);
  expectClose(toVector(sd!), toVector(scaleBlock(small.priorSd!, 0.5, 0.5)), 1e-12);
  expect(estimate).toEqual(small.demand);
  expect((await answerWithoutNews(market, 'se')).sd).toBeNull();
});

test('an updated market does not count it twice', async () => {
  const updated = updatedMarket(market, { estimate: toVector(small.demand), sd: toVector(prior) });
  expectClose(
    toVector((await answerWithoutNews(updated)).sd!),
    toVector(scaleBlock(small.priorSd!, 0.5, 0.5)),
    1e-12,
  );
});

test('one of the wrong shape is refused by name', () => {
  const systematicSd = { ...market.systematicSd, volume: [1] };
  expect(() => parseMarket({ ...market, systematicSd })).toThrow(/systematicSd\.volume/);
});
