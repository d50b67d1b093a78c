import type { CalendarDay, Departure } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import { type DepartureDemand, type DepartureOverride, marketOn } from '../../model/departure-demand.js';
import { weekdayFactor } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import { sum } from '../../support/sum.js';
import { counted } from '../../support/text.js';
import { runEstimateJob } from '../estimate/estimate.js';
import type { Jump } from '../estimate/jumps.js';
import { type Learner, type Tools, withLearner } from '../estimate/learner.js';
import { updatedMarket } from '../estimate/learnt-market.js';
import { isOnSale } from '../estimate/on-sale.js';
import { type Progress, stages } from '../estimate/stages.js';
import type { DepartureForecast } from './answer.js';
import { attentionOf, UsualCurves } from './curves.js';
import { Forecaster } from './forecaster.js';
import { driftShare } from './outlook.js';
import { positionAt } from './position.js';

/** With fewer, the intervals rest on the market's own figures more than on past errors. */
const FEW_FLOWN = 30;

/** One market's work. It is plain data, so that it can go to a thread. */
export interface DemandJob {
  market: Market;
  choice: EstimatorChoice;
  departures: readonly Departure[];
  asOf: CalendarDay;
  curves: boolean;
  /** By the `day` of a departure. */
  overrides?: ReadonlyMap<number, DepartureOverride>;
}

/** A departure's row of the forecast, without its controls. */
export type BookingForecast = Pick<
  DepartureForecast,
  'departure' | 'daysLeft' | 'onHand' | 'final' | 'attention' | 'reason' | 'curve'
>;

export interface DemandForecast {
  /** The market as it stands after the history, for an average date. */
  today: Market;
  onSale: { demand: DepartureDemand; forecast: BookingForecast }[];
  jumps?: Jump[];
  notices: string[];
}

async function forecastBookings(
  learner: Learner,
  job: DemandJob,
  progress: Progress,
): Promise<BookingForecast[]> {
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
      departure: label,
      daysLeft,
      ...bookings,
      ...attentionOf(bookings, usual.bandAt(day, position), market.capacity, learner.special.has(day)),
      ...(job.curves && { curve: usual.curveOf(departure, position) }),
    };
  });
}

function* doubts({ market, departures }: DemandJob, flown: number): Generator<string> {
  if (flown < FEW_FLOWN)
    yield `Only ${counted(flown, 'departure')} in the history had flown, so the intervals rest on the market's figures more than on past errors.`;
  if (market.cancellation && !departures[0].cancellations)
    yield "The history records no cancellations, so its bookings are all taken to be on hand, and to cancel at the market's rates.";
}

/** Learns from a history, and gives the demand and the forecast of each departure on sale. There must be one. */
export async function forecastDemand(
  job: DemandJob,
  tools: Tools,
  progress?: Progress,
): Promise<DemandForecast> {
  const { market, choice, departures, asOf } = job;
  const stage = stages(2 * departures.length, progress);
  const forecasts = await withLearner(market, choice, tools, (learner) =>
    forecastBookings(learner, job, stage(departures.length)),
  );
  const posterior = await runEstimateJob({ market, choice, departures }, tools.backend, {
    parts: tools.parts,
    progress: stage(departures.length),
  });
  const today = updatedMarket(market, posterior);
  const onSale = departures.filter(isOnSale).map((departure, index) => {
    const { label, day } = departure;
    const { demandFactor = 1, capacity = departure.capacity ?? market.capacity } =
      job.overrides?.get(day) ?? {};
    const own = market.demand.volume.map(() => demandFactor);
    const daysLeft = day - asOf.day;
    const demand = {
      label,
      day,
      daysLeft,
      capacity,
      onHand: bookingsOnHand(departure, market.classes.length),
      demandFactor,
      factors: own.map((factor) => factor * weekdayFactor(market, day)),
      market: { ...marketOn(today, day, own), capacity },
      levelSd: driftShare(market) * Math.sqrt(daysLeft / (market.driftDays ?? 1)),
      sliceLeft: positionAt(daysLeft, market.sliceEdges, () => []).timeLeft,
    };
    return { demand, forecast: forecasts[index] };
  });
  const { jumps } = posterior;
  return { today, onSale, jumps, notices: [...posterior.notices, ...doubts(job, posterior.departures)] };
}
