import { overbookingNotices } from '../../control/overbooking/limits.js';
import { priceOnSale } from '../../control/plan/on-sale.js';
import type { CalendarDay, Departure } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import { sum } from '../../support/sum.js';
import { counted } from '../../support/text.js';
import { runEstimateJob } from '../estimate/estimate.js';
import { type Learner, type Tools, withLearner } from '../estimate/learner.js';
import { updatedMarket } from '../estimate/learnt-market.js';
import { isOnSale } from '../estimate/on-sale.js';
import { type Progress, stages } from '../estimate/stages.js';
import type { DepartureForecast, MarketForecast } from './answer.js';
import { attentionOf, UsualCurves } from './curves.js';
import { Forecaster } from './forecaster.js';

/** With fewer, the intervals rest on the market's own figures more than on past errors. */
const FEW_FLOWN = 30;

/** One market's work. It is plain data, so that it can go to a thread. */
export interface ForecastJob {
  market: Market;
  choice: EstimatorChoice;
  departures: readonly Departure[];
  asOf: CalendarDay;
  curves: boolean;
}

type Unpriced = Omit<DepartureForecast, 'bidPrice' | 'lowestOpenClass'> & { day: number };

async function forecastBookings(learner: Learner, job: ForecastJob, progress: Progress): Promise<Unpriced[]> {
  const { market, departures, asOf } = job;
  const forecaster = new Forecaster(learner, departures);
  const first = departures[0].day - market.sliceEdges[0];
  await forecaster.advanceTo(asOf.day, (day) => progress(day - first, asOf.day - first + 1));
  const usual = new UsualCurves(
    departures.filter((each) => !isOnSale(each) && !learner.special.has(each.day)),
    market,
  );
  return departures.filter(isOnSale).map((departure) => {
    const { label, day } = departure;
    const daysLeft = day - asOf.day;
    const byClass = bookingsOnHand(departure, market.classes.length);
    const bookings = { onHand: sum(byClass), final: forecaster.forecast(departure, daysLeft, byClass) };
    const position = forecaster.positionOf(departure, daysLeft);
    return {
      day,
      departure: label,
      daysLeft,
      ...bookings,
      ...attentionOf(bookings, usual.bandAt(day, position), market.capacity, learner.special.has(day)),
      ...(job.curves && { curve: usual.curveOf(departure, position) }),
    };
  });
}

function* doubts({ market, departures }: ForecastJob, flown: number): Generator<string> {
  if (flown < FEW_FLOWN)
    yield `Only ${counted(flown, 'departure')} in the history had flown, so the intervals rest on the market's figures more than on past errors.`;
  if (market.cancellation && !departures[0].cancellations)
    yield "The history records no cancellations, so its bookings are all taken to be on hand, and to cancel at the market's rates.";
}

/** Forecasts each departure on sale. Its bid price is that of `optimize` on the market that `estimate` would write. */
export async function forecastMarket(
  job: ForecastJob,
  tools: Tools,
  progress?: Progress,
): Promise<MarketForecast & { notices: string[] }> {
  const { market, choice, departures, asOf } = job;
  if (!departures.some(isOnSale)) return { asOf: asOf.label, departures: [], notices: [] };
  const stage = stages(2 * departures.length, progress);
  const unpriced = await withLearner(market, choice, tools, (learner) =>
    forecastBookings(learner, job, stage(departures.length)),
  );
  const posterior = await runEstimateJob({ market, choice, departures }, tools.backend, {
    parts: tools.parts,
    progress: stage(departures.length),
  });
  const today = updatedMarket(market, posterior);
  const prices = await priceOnSale(today, unpriced, tools.backend);
  const { jumps } = posterior;
  return {
    asOf: asOf.label,
    departures: unpriced.map(({ departure, daysLeft, onHand, final, attention, reason, curve }, index) => ({
      departure,
      daysLeft,
      onHand,
      final,
      ...prices[index],
      attention,
      reason,
      ...(curve && { curve }),
    })),
    ...(jumps && { jumps }),
    notices: [...posterior.notices, ...doubts(job, posterior.departures), ...overbookingNotices(today)],
  };
}
