import { type Block, toVector } from '../engine/model/block.js';
import { monthAndDay, YEAR_DAYS } from '../engine/model/calendar.js';
import type { Calendar, Cancellation, Market } from '../engine/model/market-fields.js';
import { dayOfDeparture } from '../engine/model/special-dates.js';
import { sum } from '../engine/support/sum.js';
import { counted } from '../engine/support/text.js';
import type { FitResult } from '../operations/fit/operation.js';
import { describeBlock } from './block-table.js';
import { formatNumber, formatTable } from './output.js';

const NEW_YEAR = dayOfDeparture('2025-01-01');

const percent = (share = 0): string => `${(100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;
const levels = (block: Block): number => sum(toVector(block).subarray(0, -3));

/** The chance that a booking which is on hand from the start is cancelled or stays away. */
const lostShare = ({ rate, noShow }: Cancellation, index: number): number =>
  1 - rate.reduce((kept, rates) => kept * (1 - rates[index]), 1 - noShow[index]);

function* describeCalendar({ yearly, trend, events = [] }: Calendar = {}): Generator<string> {
  if (yearly) {
    const at = (factor: number): string =>
      `${factor.toFixed(2)} around ${monthAndDay(NEW_YEAR + Math.round((yearly.indexOf(factor) * YEAR_DAYS) / yearly.length))}`;
    yield `Yearly pattern: from ${at(Math.min(...yearly))} to ${at(Math.max(...yearly))}`;
  }
  if (trend)
    yield `Trend: ${percent(Math.abs(trend.perYear - 1))} ${trend.perYear > 1 ? 'more' : 'less'} a year, fading after ${trend.until}. The demand above is at that date's level.`;
  for (const { name, factor } of events) yield `Event "${name}": ${factor.toFixed(2)} times the demand`;
}

function describeMovement({
  calendar,
  demand,
  driftSd,
  driftCorrelation = {},
  dispersion = 1,
  kFactor = 0,
  weekdayFactors,
  weekdayShape,
  closureFeedback,
  driftDays = 1,
  specialDates,
  cancellation,
  classes,
}: Market): string {
  const { all, class: ofClass, slice } = driftCorrelation;
  return [
    `Drift: ${levels(demand) > 0 ? percent(levels(driftSd) / levels(demand)) : 'unknown share'} of the level ${driftDays === 1 ? 'a day' : `in ${driftDays} days`}`,
    `Shared drift: ${percent(all)} by all demand, ${percent(ofClass)} within a class, ${percent(slice)} within a slice`,
    `Dispersion: ${formatNumber(dispersion)} and k-factor: ${kFactor.toFixed(2)} (1 and 0 for Poisson counts)`,
    `Weekday factors from Monday: ${weekdayFactors?.map((factor) => factor.toFixed(2)).join(', ') ?? 'no evidence of any'}`,
    ...(weekdayShape ? ['Some classes or cells have a week of their own (weekdayShape).'] : []),
    ...describeCalendar(calendar),
    ...(cancellation
      ? [
          `Of the earliest bookings, these shares never turn up: ${classes.map(({ name }, index) => `${name} ${percent(lostShare(cancellation, index))}`).join(', ')}`,
        ]
      : []),
    ...(specialDates ? [`Special dates, which teach nothing: ${specialDates.length}`] : []),
    ...(closureFeedback ? [`Closure feedback: ${closureFeedback.toFixed(1)} seats a booking`] : []),
  ].join('\n');
}

/** One market in full, or a line for each of many. */
export function describeFit({ fitted, many }: FitResult): string {
  if (many) {
    return formatTable([
      ['market', 'departures', 'seats', 'demand', 'dispersion', 'caveats'],
      ...fitted.map(({ market, departures, caveats }) => [
        market.name,
        String(departures),
        String(market.capacity),
        formatNumber(levels(market.demand)),
        formatNumber(market.dispersion ?? 1),
        String(caveats.length),
      ]),
    ]);
  }
  const [{ market, departures }] = fitted;
  return [
    `Mean demand over ${counted(departures, 'departure')}`,
    describeBlock(market.demand, market),
    describeMovement(market),
  ].join('\n\n');
}

/** Each caveat once. Among many markets it begins with those that it holds for. */
export function caveatsOf({ fitted, many }: FitResult): string[] {
  if (!many) return fitted[0].caveats;
  const namesOf = new Map<string, string[]>();
  for (const { market, caveats } of fitted) {
    for (const caveat of caveats) {
      if (!namesOf.has(caveat)) namesOf.set(caveat, []);
      namesOf.get(caveat)!.push(`"${market.name}"`);
    }
  }
  return Array.from(namesOf, ([caveat, names]) => {
    const more = names.length > 3 ? ` and ${names.length - 3} more` : '';
    return `${names.slice(0, 3).join(', ')}${more}: ${caveat}`;
  });
}
