/* What an analyst would look at before trusting a history: bookings against seats, and the share cancelled. */
import type { WrittenDeparture, WrittenMarket } from '../../files/history/write.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import { listed } from './rows.js';
import type { Suspicion } from './suspicion.js';

/** Nobody overbooks by this factor on purpose. */
const OVERFULL = 1.3;
/** A city hotel loses four bookings in ten. */
const MOST_CANCELLED = 0.6;
const LEAST_BOOKINGS = 50;

const total = (values?: Float64Array): number => values?.reduce((sum, value) => sum + value, 0) ?? 0;

const standing = ({ bookings, cancellations, noShows }: WrittenDeparture): number =>
  total(bookings) - total(cancellations) - total(noShows);

function* suspectLoads({ options }: Bookings, markets: readonly WrittenMarket[]): Generator<Suspicion> {
  const overfull = markets.flatMap(({ name, departures }) =>
    departures
      .filter((departure) => standing(departure) > OVERFULL * (departure.capacity ?? LIMITS.seats))
      .map((departure) => ({ name, departure })),
  );
  if (overfull.length === 0) return;
  const [{ name, departure }] = overfull;
  const seats = departure.capacity === undefined ? 'any aircraft or hotel holds' : 'there are seats';
  const causes = [
    options.cumulative === undefined && `a row is a running total (${optionName('cumulative')})`,
    options.cumulative === undefined &&
      options.id === undefined &&
      `bookings are listed twice (${optionName('id')})`,
    `several flights are added up (${optionName('marketColumn')})`,
  ].filter(Boolean);
  yield {
    notice:
      `Warning: far more bookings than ${seats} on ${counted(overfull.length, 'departure')}: ` +
      `${[name, departure.label].filter(Boolean).join(' on ')} has ${standing(departure)}${departure.capacity ? ` for ${departure.capacity} seats` : ''}. ` +
      `Check whether ${causes.join(', or ')}.`,
  };
}

function* suspectCancellations(
  { options, days }: Bookings,
  markets: readonly WrittenMarket[],
): Generator<Suspicion> {
  let [made, cancelled] = [0, 0];
  for (const { departures } of markets)
    for (const { bookings, cancellations } of departures) {
      made += total(bookings);
      cancelled += total(cancellations);
    }
  if (made < LEAST_BOOKINGS || cancelled <= MOST_CANCELLED * made) return;
  const cause =
    options.cumulative !== undefined
      ? 'The figures fall so often that they are hardly running totals of bookings: they may be the sales of each day, or the seats left.'
      : options.status === undefined
        ? `If ${days.cancelledOn!.heading} has a date for bookings that stand too, name the column that tells them apart with ${optionName('status')}.`
        : `Check what ${options.status} means.`;
  yield {
    notice: `Warning: ${Math.round((100 * cancelled) / made)}% of the bookings count as cancelled. ${cause}`,
  };
}

/** A class without a sale that counts as open says that nobody wants it. */
function* suspectUnsoldClasses(
  { options }: Bookings,
  markets: readonly WrittenMarket[],
): Generator<Suspicion> {
  if (!options.fares || markets[0].departures[0].open) return;
  const unsold = markets.flatMap(({ classes, departures }) =>
    classes
      .filter((_, index) =>
        departures.every(({ bookings }) =>
          bookings.every((count, cell) => count === 0 || cell % classes.length !== index),
        ),
      )
      .map(({ name }) => name),
  );
  if (unsold.length > 0)
    yield {
      notice: `${listed([...new Set(unsold)])} never sold, and passes for a class that was on sale and that nobody wanted. If it was closed, add ${optionName('availability')}.`,
    };
}

export const suspectResult = (bookings: Bookings, markets: readonly WrittenMarket[]): Suspicion[] => [
  ...suspectLoads(bookings, markets),
  ...suspectCancellations(bookings, markets),
  ...suspectUnsoldClasses(bookings, markets),
];
