import { overbookingNotices } from '../../control/overbooking/limits.js';
import { counted } from '../../support/text.js';
import type { ControlSettings } from '../controls/booking-limits.js';
import { type DeparturePlan, planDepartures } from '../controls/departure-plans.js';
import { controlFlights } from '../controls/flight-controls.js';
import type { Override } from '../controls/overrides.js';
import type { Tools } from '../estimate/learner.js';
import { isOnSale } from '../estimate/on-sale.js';
import { type Progress, stages } from '../estimate/stages.js';
import type { DepartureControls, MarketForecast } from './answer.js';
import { type BookingForecast, type DemandJob, forecastDemand } from './demand.js';

/** One market's work. It is plain data, so that it can go to a thread. */
export interface ForecastJob extends DemandJob {
  overrides?: ReadonlyMap<number, Override>;
  settings: ControlSettings;
}

/** A market's forecast, before its seats have been given a value. */
export interface PlannedMarket extends Omit<MarketForecast, 'departures'> {
  departures: { forecast: BookingForecast; plan: DeparturePlan; overridden?: Override }[];
  notices: string[];
}

export type ControlledMarket = MarketForecast & { notices: string[] };

/** The share of the work that the dynamic programs are, roughly. */
const CONTROLS_SHARE = 0.25;

/** Forecasts each departure on sale, and makes its plan from the same demand. */
export async function planMarket(
  job: ForecastJob,
  tools: Tools,
  progress?: Progress,
): Promise<PlannedMarket> {
  const { departures, asOf, overrides } = job;
  if (!departures.some(isOnSale)) return { asOf: asOf.label, departures: [], notices: [] };
  const { today, onSale, jumps, notices } = await forecastDemand(job, tools, progress);
  const demands = onSale.map(({ demand }) => demand);
  const plans = await planDepartures(today, demands, departures, overrides, tools.backend);
  return {
    asOf: asOf.label,
    departures: onSale.map(({ forecast, demand }, index) => ({
      forecast,
      plan: plans[index],
      overridden: overrides?.get(demand.day),
    })),
    ...(jumps && { jumps }),
    notices: [...notices, ...overbookingNotices(today)],
  };
}

/** Puts each departure's controls beside its forecast. */
export function withControls(
  planned: PlannedMarket,
  controls: readonly DepartureControls[],
): ControlledMarket {
  const departures = planned.departures.map(({ forecast: { curve, ...forecast }, overridden }, index) => ({
    ...forecast,
    ...controls[index],
    ...(overridden && { overridden }),
    ...(curve && { curve }),
  }));
  const held = departures.filter(({ caveat }) => caveat !== null).length;
  const heldNotice = `On ${counted(held, 'departure')} a cheaper class stays closed, because the history does not show what it would do there. To allow it, name it as the lowest_class of an override.`;
  return { ...planned, departures, notices: [...planned.notices, ...(held > 0 ? [heldNotice] : [])] };
}

/** Forecasts each departure on sale, and says what should be open on it. */
export async function forecastMarket(
  job: ForecastJob,
  tools: Tools,
  progress?: Progress,
): Promise<ControlledMarket> {
  const stage = stages(1000, progress);
  const planned = await planMarket(job, tools, stage(1000 * (1 - CONTROLS_SHARE)));
  const plans = planned.departures.map(({ plan }) => plan);
  return withControls(
    planned,
    await controlFlights(plans, job.settings, tools.backend, stage(1000 * CONTROLS_SHARE)),
  );
}
