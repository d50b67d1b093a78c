/* The departures of a schedule. It holds from its first date on, so one for the coming season leaves the past as it is. */
import { dayLabel } from '../../files/dates.js';
import type { Schedule } from '../../files/schedule.js';
import { InputError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import { largest, smallest } from './cuts.js';
import type { BookedMarket, MarketDays } from './markets.js';
import { listed } from './rows.js';
import { matchMarkets } from './side-markets.js';
import type { Suspicion } from './suspicion.js';

export interface Scheduled {
  markets: MarketDays[];
  suspicions: Suspicion[];
}

/** Flown departures further than this beyond all bookings lie outside the export. */
const MARGIN = 7;

const firstDay = (seats: ReadonlyMap<number, number>): number => smallest(Float64Array.from(seats.keys()));

const flies = (seats: ReadonlyMap<number, number>, day: number): boolean => (seats.get(day) ?? 0) !== 0;

export function leaveOutUnscheduled(bookings: Bookings, schedule: Schedule): void {
  const { rows, markets, day, nights } = bookings;
  const ofMarket = matchMarkets(schedule, bookings);
  const listings = (markets.names.length > 0 ? markets.names : [undefined]).map((name) => {
    const seats = ofMarket(name);
    return seats && { seats, first: firstDay(seats) };
  });
  rows.leaveOutFaulty('its departure is not in the schedule', (entry) => {
    const listing = listings[markets.of(entry)];
    if (!listing || day(entry) < listing.first) return false;
    for (let night = 0; night < nights(entry); night++)
      if (flies(listing.seats, day(entry) + night)) return false;
    return true;
  });
}

export function scheduledDays(bookings: Bookings, booked: BookedMarket[], schedule: Schedule): Scheduled {
  const { rows, options, asOf, until = Infinity } = bookings;
  const ofMarket = matchMarkets(schedule, bookings);
  const bookedDays = Float64Array.from(booked.flatMap(({ rowsOn }) => [...rowsOn.keys()]));
  const [firstBooked, lastBooked] = [smallest(bookedDays), largest(bookedDays)];
  const label = (day: number): string => dayLabel(day, schedule.dated);
  let [before, after, earlier] = [0, 0, 0];

  function within(seats: ReadonlyMap<number, number>): number[] {
    let days = [...seats.keys()].filter((day) => flies(seats, day) && day <= until).sort((a, b) => a - b);
    const count = days.length;
    if (days[0] < firstBooked - MARGIN)
      days = days.filter((day) => day >= firstBooked || day > (asOf ?? day));
    before += count - days.length;
    if (asOf !== undefined || !(days.at(-1)! > lastBooked + MARGIN)) return days;
    const kept = days.filter((day) => day <= lastBooked);
    after += days.length - kept.length;
    return kept;
  }

  const markets = booked.map(({ name, entries, rowsOn }): MarketDays => {
    const seats = ofMarket(name);
    if (!seats) return { name, entries, days: [...rowsOn.keys()] };
    const first = firstDay(seats);
    const unlisted = [...rowsOn.keys()].filter((day) => day < first);
    earlier += unlisted.length;
    return { name, entries, days: [...unlisted, ...within(seats)], seats };
  });
  const absent = markets.filter(({ seats }) => !seats).map(({ name }) => name!);
  // A filter may have taken out the others on purpose.
  const matched = new Set(markets.map(({ seats }) => seats));
  const unsold = [...schedule.markets.values()]
    .filter(({ days }) => options.marketColumn !== undefined && !options.where && !matched.has(days))
    .map(({ name, days: seats }) => ({ name, entries: new Int32Array(), days: within(seats), seats }))
    .filter(({ days }) => days.length > 0);

  if (earlier > 0)
    rows.notices.push(`Kept ${counted(earlier, 'departure')} with bookings from before the schedule begins.`);
  if (before > 0)
    rows.notices.push(
      `Left out ${counted(before, 'departure')} of the schedule from before the export, which begins with ${label(firstBooked)}.`,
    );
  const suspicions = [
    after > 0 &&
      `Left out ${counted(after, 'departure')} of the schedule after the last one with a booking, ${label(lastBooked)}. If those are on sale, add ${optionName('asOf')}.`,
    absent.length > 0 && `The schedule lacks ${listed(absent)}, so only the days with a booking count there.`,
    unsold.length > 0 &&
      `The schedule has ${listed(unsold.map(({ name }) => name))} without any booking. The classes and fares there are those of the other markets together.`,
  ].flatMap((notice) => (notice ? [{ notice }] : []));
  const flown = [...markets, ...unsold].filter(({ days }) => days.length > 0);
  if (flown.length === 0)
    throw new InputError('has no departure within the dates of the bookings', schedule.source);
  return { markets: flown.sort((a, b) => (a.name! < b.name! ? -1 : 1)), suspicions };
}
