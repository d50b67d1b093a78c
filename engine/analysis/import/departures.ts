/* Which departures each market has: those with a booking, those of a schedule, every day, or its usual weekdays. */
import { isoDate } from '../../files/dates.js';
import type { Schedule } from '../../files/schedule.js';
import { InputError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import { forEachNight } from './count.js';
import { type BookedMarket, type MarketDays, splitByMarket } from './markets.js';
import { listed } from './rows.js';
import { type Scheduled, scheduledDays } from './scheduled.js';
import type { Suspicion } from './suspicion.js';
import { countWeekdays, unsoldDays } from './usual-weekdays.js';

/** A seasonal market is back within a year. */
const LONGEST_BREAK = 366;
/** Fewer departures do not show a market's weekdays. */
const LEAST_DEPARTURES = 6;

function bookedMarkets(bookings: Bookings, horizon: number): BookedMarket[] {
  return splitByMarket(bookings.rows, bookings.markets).map((market) => {
    const rowsOn = new Map<number, number>();
    forEachNight(bookings, market.entries, horizon, (_, day) => rowsOn.set(day, (rowsOn.get(day) ?? 0) + 1));
    return { ...market, rowsOn: new Map([...rowsOn].sort(([a], [b]) => a - b)) };
  });
}

const spanOf = (days: readonly number[]): number => days.at(-1)! - days[0] + 1;

const skipsWeekdays = ({ rowsOn }: BookedMarket): boolean =>
  rowsOn.size >= LEAST_DEPARTURES && spanOf([...rowsOn.keys()]) >= 21 && countWeekdays(rowsOn.keys()) < 7;

/** Refuses to fill the years up to a mistyped date with departures. */
function refuseLongGap({ rows, day, days, options }: Bookings, { entries, rowsOn }: BookedMarket): void {
  const booked = [...rowsOn.keys()];
  const after = booked.findIndex(
    (each, at) => each - booked[at - 1] > Math.max(LONGEST_BREAK, booked.length),
  );
  if (after < 0 || !days.departure.dated) return;
  const lonely = booked[2 * after < booked.length ? after - 1 : after];
  const entry = entries.find((each) => day(each) === lonely) ?? entries[0];
  const message =
    `${days.departure.heading} is ${isoDate(lonely)}, and ${optionName('everyDay', 'true')} would make ` +
    `${booked[after] - booked[after - 1] - 1} departures without a booking between ${isoDate(booked[after - 1])} and ${isoDate(booked[after])}. Is the year mistyped?`;
  throw new InputError([{ field: `row ${rows.table.row(entry)}`, message }], options.source);
}

/** Every day of a market's span. The list is made only once the size of the history has been checked. */
export const everyDayOf = (days: readonly number[]): number[] =>
  Array.from({ length: spanOf(days) }, (_, index) => days[0] + index);

function onEveryDay(bookings: Bookings, markets: BookedMarket[]): Scheduled {
  for (const market of markets) refuseLongGap(bookings, market);
  const partial = bookings.days.departure.dated ? markets.filter(skipsWeekdays) : [];
  const which = partial[0]?.name === undefined ? 'The market' : listed(partial.map(({ name }) => name!));
  const notice =
    `Warning: ${which} sold on some days of the week only, and now has a departure on all seven. ` +
    `To keep to each market's usual weekdays, use ${optionName('schedule', 'infer')} in place of ${optionName('everyDay', 'true')}.`;
  return { markets: markets.map(withBookedDays), suspicions: partial.length > 0 ? [{ notice }] : [] };
}

const withBookedDays = ({ name, entries, rowsOn }: BookedMarket): MarketDays => ({
  name,
  entries,
  days: [...rowsOn.keys()],
});

function unsoldOfEach({ asOf, until = Infinity }: Bookings, markets: readonly BookedMarket[]): number[][] {
  const end = markets.reduce((last, { rowsOn }) => Math.max(last, [...rowsOn.keys()].at(-1)!), -Infinity);
  return markets.map(({ rowsOn }) => unsoldDays(rowsOn, asOf, Math.min(end, until)));
}

function onUsualWeekdays(bookings: Bookings, markets: BookedMarket[]): Scheduled {
  const unsold = unsoldOfEach(bookings, markets);
  const added = unsold.flat().length;
  if (added > 0)
    bookings.rows.notices.push(
      `Added ${counted(added, 'departure')} without a booking, on the days of the week that the market usually serves.`,
    );
  return {
    markets: markets
      .map(withBookedDays)
      .map((market, at) => ({ ...market, days: [...market.days, ...unsold[at]].sort((a, b) => a - b) })),
    suspicions: [],
  };
}

function* suspectGaps(bookings: Bookings, markets: BookedMarket[]): Generator<Suspicion> {
  const { rows, days, asOf = Infinity } = bookings;
  const skipped = markets.reduce((sum, { rowsOn }) => sum + spanOf([...rowsOn.keys()]) - rowsOn.size, 0);
  const unsold = days.departure.dated ? unsoldOfEach(bookings, markets) : [];
  const weekly = days.departure.dated && markets.some(skipsWeekdays);
  const onSale = unsold.map((each) => each.filter((day) => day > asOf));
  const first = onSale.findIndex(({ length }) => length > 0);
  if (first >= 0) {
    const example = [markets[first].name, isoDate(onSale[first][0])].filter(Boolean).join(' on ');
    yield {
      notice:
        `No booking yet for ${counted(onSale.flat().length, 'day')} on which the market usually has a departure, such as ${example}, so there will be no forecast for ${onSale.flat().length === 1 ? 'it' : 'them'}. ` +
        `Give the ${optionName('schedule')}, or go by the usual weekdays with ${optionName('schedule', 'infer')}.`,
      ...(weekly && { remedy: { schedule: 'infer' } }),
    };
  } else if (weekly ? unsold.flat().length > 0 : skipped > 0) {
    const [count, flag] = weekly
      ? [unsold.flat().length, optionName('schedule', 'infer')]
      : [skipped, optionName('everyDay', 'true')];
    rows.notices.push(
      `No booking for ${counted(count, days.departure.dated ? 'day' : 'number')} between the first departure and the last: ` +
        `taken as no departure. If those were on sale and sold nothing, add ${flag}.`,
    );
  }
}

/** The markets with their departures. With `everyDay`, those are still the booked ones: see `everyDayOf`. */
export function chooseDepartures(
  bookings: Bookings,
  horizon: number,
  schedule?: Schedule | 'infer',
): Scheduled {
  const markets = bookedMarkets(bookings, horizon);
  if (schedule === 'infer') return onUsualWeekdays(bookings, markets);
  if (schedule) return scheduledDays(bookings, markets, schedule);
  if (bookings.options.everyDay) return onEveryDay(bookings, markets);
  return { markets: markets.map(withBookedDays), suspicions: [...suspectGaps(bookings, markets)] };
}
