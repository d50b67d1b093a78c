import type { CalendarDay, Departure } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import {
  type DepartureDemand,
  type DepartureInput,
  type DepartureOverride,
  marketOn,
} from '../../model/departure-demand.js';
import { dayFactor } from '../../model/departure-effects.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import { sum } from '../../support/sum.js';
import { counted } from '../../support/text.js';
import { runEstimateJob } from '../estimate/estimate.js';
import type { Jump } from '../estimate/jumps.js';
import { type Learner, type Tools, withLearner } from '../estimate/learner.js';
import { updatedMarket } from '../estimate/learnt-market.js';
import { cancellationNotices, collapseNotices } from '../estimate/notices.js';
import { isOnSale } from '../estimate/on-sale.js';
import { fareNotices, SalesRecord } from '../estimate/sales-record.js';
import type { Progress } from '../estimate/stages.js';
import type { DepartureForecast } from './answer.js';
import { attentionOf, UsualCurves } from './curves.js';
import { Forecaster } from './forecaster.js';
import { withElasticitySd, withHeldElasticity } from './held-elasticity.js';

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

function inputOf(departure: Departure, { market, asOf, overrides }: DemandJob): DepartureInput {
  const { label, day } = departure;
  const { demandFactor = 1, capacity = departure.capacity ?? market.capacity } = overrides?.get(day) ?? {};
  const onHand = bookingsOnHand(departure, market.classes.length);
  return { label, day, daysLeft: day - asOf.day, capacity, onHand, demandFactor };
}

function* caveats({ market, departures }: DemandJob, flown: number, unseen: number[]): Generator<string> {
  const last = market.sliceEdges.length - 2;
  if (unseen.includes(last)) {
    const first = unseen.find((slice, at) => last - slice === unseen.length - 1 - at)!;
    yield `Warning: no departure has been seen on sale in its last ${counted(market.sliceEdges[first], 'day')}, so the history cannot tell how many book then. The forecast takes the market's figure for those days, with a wide interval.`;
  } else if (flown < FEW_FLOWN)
    yield `Only ${counted(flown, 'departure')} in the history had flown, so the intervals rest on the market's figures more than on past errors.`;
  if (market.cancellation && !departures[0].cancellations)
    yield "The history records no cancellations, so its bookings are all taken to be on hand, and to cancel at the market's rates.";
}

async function forecastWith(learner: Learner, job: DemandJob, progress?: Progress): Promise<DemandForecast> {
  const { market, departures, asOf } = job;
  const forecaster = new Forecaster(learner, departures);
  const first = departures[0].day - market.sliceEdges[0];
  await forecaster.advanceTo(asOf.day, progress && ((day) => progress(day - first, asOf.day - first + 1)));

  const flown = departures.filter((each) => !isOnSale(each) && !learner.special.has(each.day));
  const sales = new SalesRecord(market);
  for (const departure of flown) sales.add(departure);
  const { cancellations } = forecaster;
  const cancellation = cancellations.isEmpty ? undefined : cancellations.rates(market.cancellation);
  const posterior = { estimate: forecaster.state(), sd: learner.sd(), cancellation, record: sales.values };
  const today = withElasticitySd(updatedMarket(market, posterior), market, departures);
  const usual = new UsualCurves(flown, market);

  const onSale = departures.filter(isOnSale).map((departure) => {
    const input = inputOf(departure, job);
    const { label, day, daysLeft, capacity } = input;
    const { position, factors, levelSd, final } = forecaster.forecast(departure, input);
    const bookings = { onHand: sum(input.onHand), final };
    const seats = capacity === market.assumedCapacity ? Infinity : capacity;
    const demand = {
      ...input,
      factors: factors.map((factor) => factor * dayFactor(market, day)),
      market: { ...marketOn(today, day, factors), capacity },
      levelSd,
      sliceLeft: position.demandLeft,
    };
    const forecast = {
      departure: label,
      daysLeft,
      ...bookings,
      ...attentionOf(bookings, usual.bandAt(day, position), seats, learner.special.has(day)),
      ...(job.curves && { curve: usual.curveOf(departure, position) }),
    };
    return { demand, forecast };
  });
  const notices = [
    ...collapseNotices(learner.estimator, job.choice.label),
    ...fareNotices(market, sales.values),
    ...cancellationNotices(market, cancellation),
    ...caveats(job, flown.length, forecaster.unseenSlices()),
  ];
  return { today, onSale, notices, ...(learner.estimator.jumps && { jumps: [] }) };
}

/** Learns from a history, and gives the demand and the forecast of each departure on sale. There must be one. */
export async function forecastDemand(
  job: DemandJob,
  tools: Tools,
  progress?: Progress,
): Promise<DemandForecast> {
  const { market, choice, departures } = job;
  const forecast = await withLearner(withHeldElasticity(market, departures), choice, tools, (learner) =>
    forecastWith(learner, job, progress),
  );
  if (!forecast.jumps) return forecast;
  // A jump is named by its first departure, which only a pass in the order of the departures shows.
  const { jumps } = await runEstimateJob({ market, choice, departures }, tools.backend, {
    parts: tools.parts,
  });
  return { ...forecast, jumps };
}
