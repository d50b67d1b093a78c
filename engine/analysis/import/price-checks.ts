import { plainWord } from '../../files/bookings/columns-error.js';
import { isBlank } from '../../files/bookings/sample.js';
import { currencyOf } from '../../files/numbers.js';
import type { Column } from '../../files/table.js';
import { optionName } from '../../support/option-name.js';
import type { Bookings } from './bookings.js';
import { listed, type PerRow } from './rows.js';
import type { Suspicion } from './suspicion.js';

/** The codes that a sign can stand for. */
const SIGNS: Record<string, RegExp> = {
  '€': /^EUR$/,
  '£': /^GBP$/,
  '₹': /^INR$/,
  '¥': /^(?:JPY|CNY)$/,
  $: /^(?:..D|MXN|ARS|CLP|COP|.{1,2}\$)$/,
  US$: /^USD$/,
  R$: /^BRL$/,
};

const sameCurrency = (a: string, b: string): boolean => a === b || SIGNS[a]?.test(b) || SIGNS[b]?.test(a);

/** The currencies of the first market that has several. */
function mixedCurrencies({ rows, markets }: Bookings, currency: PerRow<string>): string[] | undefined {
  const found = new Map<number, string[]>();
  for (const entry of rows.entries) {
    if (currency(entry) === '') continue;
    const known = found.get(markets.of(entry)) ?? found.set(markets.of(entry), []).get(markets.of(entry))!;
    if (known.length < 10 && !known.some((other) => sameCurrency(other, currency(entry))))
      known.push(currency(entry));
  }
  return [...found.values()].find((known) => known.length > 1);
}

/**
 * Whether rows of several seats or nights cost more like all of them together than like one: the slope of the log of
 * the price on the log of their number is nearer to 1 than to 0, and by more than chance explains.
 */
function pricesSeemTotals({ rows, price, seats, nights }: Bookings): boolean {
  let [count, x, y, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (const entry of rows.entries) {
    if (!(price(entry) > 0)) continue;
    const units = Math.log(seats(entry) * nights(entry));
    const paid = Math.log(price(entry));
    count++;
    x += units;
    y += paid;
    xx += units * units;
    xy += units * paid;
    yy += paid * paid;
  }
  const spread = xx - (x * x) / count;
  const slope = (xy - (x * y) / count) / spread;
  const variance = (yy - (y * y) / count - slope * slope * spread) / (count - 2) / spread;
  return count > 2 && spread > 0.01 && slope > 0.6 && slope * slope > 9 * variance;
}

export function* suspectPrices(bookings: Bookings): Generator<Suspicion> {
  const { rows, columns, options } = bookings;
  const [prices] = columns.of(rows.table, 'price');
  if (!prices) return;
  const places: [Column, PerRow<string>][] = [
    [prices, prices.map(currencyOf)],
    ...columns.roles.currency.map((sample): [Column, PerRow<string>] => {
      const column = columns.glanced(rows.table, sample);
      return [column, column.map((text) => (isBlank(text) ? '' : text.toUpperCase()))];
    }),
  ];
  for (const [column, currency] of places) {
    const mixed = mixedCurrencies(bookings, currency);
    if (!mixed) continue;
    const filter = optionName('where', `${plainWord(column.heading)}=${plainWord(mixed[0])}`);
    yield {
      notice: `Warning: ${column.heading} holds several currencies, ${listed(mixed)}, so fares and bands mean nothing. Convert the prices to one, or keep one with ${filter}.`,
    };
  }
  if (options.pricePer === undefined && options.cumulative === undefined && pricesSeemTotals(bookings))
    yield {
      notice: `Warning: ${prices.heading} counts as the price of one seat or night, but grows with their number. If it is for the whole row, add ${optionName('pricePer', 'row')}.`,
      remedy: { pricePer: 'row' },
    };
}
