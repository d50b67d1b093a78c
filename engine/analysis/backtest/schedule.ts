/*
 * Lays out a backtest in time. A market is calibrated on the first `train` departures, and again each time the past has
 * grown by half. A forecast from days before takes the latest of those markets whose departures had all flown by then,
 * so the same steps also lead back from `train`.
 */
import type { Departure, MarketLayout } from '../../files/history/history.js';
import type { Market } from '../../model/market-fields.js';
import { specialDays } from '../../model/special-dates.js';
import { optionError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import { isOnSale } from '../estimate/on-sale.js';
import { edgeAt } from './horizons.js';
import type { Question } from './pickups.js';

/** A market from fewer departures would be the prior and little else. */
const FEWEST = 7;
const GROWTH = 1.5;

export interface ScheduleSettings extends Pick<Market, 'specialDates'> {
  /** The departures that are learnt from, and not scored. */
  train: number;
  /** Whether to calibrate again as the past grows. */
  refit: boolean;
  /** In days before departure. */
  horizons?: readonly number[];
}

/** The time in which one market is used. */
export interface Period {
  /** The market is fitted to this many departures. The cells of those from there up to `end` are forecast with it. */
  known: number;
  end: number;
  questions: Question[];
}

export interface Schedule {
  flown: readonly Departure[];
  /** All but the special dates, on sale or not. */
  ordinary: readonly Departure[];
  scored: ReadonlySet<Departure>;
  periods: Period[];
  horizons?: { days: number; questions: Question[] }[];
  notices: string[];
}

/** The periods of a backtest of so many flown departures, without their questions. */
export function periodsOf(departures: number, { train, refit, horizons }: ScheduleSettings): Period[] {
  const periods: Period[] = [];
  for (
    let known = Math.floor(train / GROWTH);
    horizons && known >= FEWEST;
    known = Math.floor(known / GROWTH)
  )
    periods.unshift({ known, end: known, questions: [] });
  for (let known = train, end; known < departures; known = end) {
    end = refit ? Math.min(departures, Math.ceil(GROWTH * known)) : departures;
    periods.push({ known, end, questions: [] });
  }
  return periods;
}

/** @param fixed Whether one given market serves throughout. */
export function scheduleOf(
  departures: readonly Departure[],
  { sliceEdges }: MarketLayout,
  settings: ScheduleSettings,
  fixed: boolean,
): Schedule {
  const { train } = settings;
  const special = specialDays(settings);
  const isOrdinary = ({ day }: Departure): boolean => !special.has(day);
  const flown = departures.filter((departure) => !isOnSale(departure));
  const scored = flown.slice(train).filter(isOrdinary);
  if (!scored.some(({ open }) => open.some(Boolean))) {
    const held = `${counted(flown.length, 'departure')}${flown.length < departures.length ? ' that have flown' : ''}`;
    throw optionError(
      'train',
      `${train} leaves nothing on sale to score in a history of ${held}; give a smaller number`,
    );
  }
  const periods = periodsOf(flown.length, fixed ? { train, refit: false } : settings);
  // A given market needs no past, but the baselines need a departure.
  const periodOn = (day: number): Period | undefined =>
    periods.findLast(({ known }) => flown[fixed ? 0 : known - 1].day <= day);
  const notices: string[] = [];

  function ask(days: number): { days: number; questions: Question[] } {
    const edge = edgeAt(days, sliceEdges);
    const before = Math.max(days, sliceEdges[edge]);
    const questions = scored
      .map((departure) => ({ departure, edge, day: departure.day - before }))
      .filter(({ day }) => periodOn(day));
    if (questions.length === 0)
      throw optionError(
        'horizons',
        `${days} reaches too far: too few departures had flown ${before} days before the last one`,
      );
    for (const question of questions) periodOn(question.day)!.questions.push(question);
    if (before > days)
      notices.push(
        `The history does not show what was on hand ${counted(days, 'day')} before, so those forecasts are made ${before} days before. Import with ${days} among the slice edges to mend that.`,
      );
    if (questions.length < scored.length)
      notices.push(
        `At ${counted(days, 'day')}, left out the first ${counted(scored.length - questions.length, 'departure')}: too few had flown by then. A larger ${optionName('train')} scores the same ones at every horizon.`,
      );
    return { days, questions };
  }

  const horizons = settings.horizons && [...new Set(settings.horizons)].map(ask);
  const used = periods.filter(({ known, end, questions }) => end > known || questions.length > 0);
  return {
    flown,
    ordinary: departures.filter(isOrdinary),
    scored: new Set(scored),
    periods: used,
    horizons,
    notices,
  };
}
