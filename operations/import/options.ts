import { z } from 'zod';
import { type NamedFare, PRICE_UNITS } from '../../engine/analysis/import/options.js';
import { LIMITS } from '../../engine/support/limits.js';
import { oneOf } from '../../engine/support/parse.js';
import { nameKey } from '../../engine/support/text.js';
import { option, SPELLING_OPTIONS } from '../support/options.js';

const MOST_ENTRIES = 20;
const text = z.string().max(10 * LIMITS.nameLength);
const heading = text.trim().min(1);

const column = (description: string) => option(heading.optional(), description, { value: 'column' });

/** Several headings are a list, or one text with commas. */
const columns = (description: string, value = 'columns') =>
  option(
    z
      .union([
        heading,
        z
          .array(heading)
          .min(1)
          .max(MOST_ENTRIES)
          .transform((names) => names.join(',')),
      ])
      .optional(),
    description,
    { value },
  );

const day = (description: string) =>
  option(z.union([heading, z.int().transform(String)]).optional(), description, { value: 'date' });

const values = (description: string) =>
  option(z.array(text).max(MOST_ENTRIES).optional(), description, { value: 'values' });

const falling = (description: string, value: string) =>
  option(
    z
      .array(z.number())
      .max(LIMITS.slices + 1)
      .transform((numbers) => numbers.toSorted((a, b) => b - a))
      .optional(),
    description,
    { value },
  );

/** Y=270 is a class in every market, and FRA-JFK:Y=270 in one. */
const fares = z.union([text, z.record(text, z.number())]).transform((given, context): NamedFare[] => {
  const pairs =
    typeof given === 'string'
      ? given.split(',').map((pair) => /^(.*)=(.*)$/s.exec(pair)?.slice(1) ?? ['', ''])
      : Object.entries(given);
  const named = pairs.map(([label, fare]) => {
    const at = label.lastIndexOf(':');
    return {
      market: at < 0 ? undefined : label.slice(0, at),
      name: label.slice(at + 1).trim(),
      fare: Number(fare),
    };
  });
  const isValid = ({ name, fare }: NamedFare): boolean =>
    name !== '' && name.length <= LIMITS.nameLength && fare > 0 && fare <= 1e12;
  if (!named.every(isValid))
    context.addIssue('must be classes with their fares above 0, such as Y=270,B=233');
  return named;
});

const marketBands = z
  .array(text)
  .max(LIMITS.networkMarkets)
  .transform(
    (entries) =>
      new Map(
        entries.map((entry) => {
          const [, market = '', prices = 'none'] = /^(.+)=(.+)$/s.exec(entry) ?? [];
          return [
            nameKey(market),
            prices
              .split(',')
              .map(Number)
              .sort((a, b) => b - a),
          ];
        }),
      ),
  );

export const IMPORT_OPTIONS = {
  departure: columns("the column of the departure's date or number, or three: year,month,day", 'column'),
  booked: columns('the column of the date of booking, or three', 'column'),
  lead: column('the column of the days from booking to departure, in place of that date'),
  price: column('the column of the price paid; not needed with a column of classes'),
  class: column('the column of the class'),
  bands: falling(
    "each class's lowest price, in place of that column (default: five bands, equally full)",
    'prices',
  ),
  marketBands: option(
    marketBands.optional(),
    'the bands of one market, as FRA-JFK=200,140,0; may be repeated',
    {
      value: 'bands',
      repeated: true,
    },
  ),
  fares: option(fares.optional(), 'the fares of classes, also of those that never sold: Y=270,B=233', {
    value: 'list',
  }),
  edges: falling("the slices' edges in days before departure (default: seven slices, equally full)", 'days'),
  seats: columns('the column of the seats that a row takes; several add up'),
  nights: columns('the column of the nights that a row stays, or of its check-out date; several add up'),
  pricePer: option(
    oneOf('unit of price', PRICE_UNITS).optional(),
    'whether the price is for one seat and night (the default) or for the whole row',
    { value: 'unit' },
  ),
  cumulative: column("the column of a departure's running total, where a row is a snapshot"),
  wide: option(
    z.boolean().default(false),
    'a row is a departure, and columns named by days before it hold its running total',
  ),
  id: columns(
    'the column of the booking id: rows of one id are one booking, and the latest counts',
    'column',
  ),
  modified: column('the column of the time or version that says which row of an id is the latest'),
  marketColumn: columns('make a market of each value in these columns'),
  where: option(
    z.array(text).max(MOST_ENTRIES).optional(),
    'keep only the rows with COLUMN=A,B or with COLUMN!=A,B; may be repeated',
    { value: 'filter', repeated: true },
  ),
  status: column('the column that marks cancelled bookings and no-shows'),
  cancelledValues: values('further statuses that mean cancelled'),
  noShowValues: values('further statuses that mean a no-show'),
  cancelledOn: columns(
    'the column of the date of cancellation; without it cancelled bookings are left out',
    'column',
  ),
  capacity: option(
    z.union([heading, z.number().transform(String)]).optional(),
    "the column of the departure's seats, or their number",
    { value: 'column' },
  ),
  keepLate: option(z.boolean().default(false), 'count a booking that is dated after its departure on day 0'),
  from: day('the first day of sale in the export, or first-sale; slices that began earlier are unobserved'),
  asOf: day('the export shows the end of this day, or of its last-sale; later departures are still on sale'),
  until: day('leave out later departures'),
  everyDay: option(
    z.boolean().default(false),
    'count a day without any booking as a departure that sold nothing',
  ),
  timeZone: option(heading.optional(), 'the zone in which days count, for times that state theirs', {
    value: 'zone',
  }),
  sheet: option(heading.optional(), "the workbook's sheet (default: the first with the columns)", {
    value: 'name',
  }),
  ...SPELLING_OPTIONS,
  preview: option(
    z.boolean().default(false),
    "import nothing, but show the file's first rows and the options that would read it",
  ),
};
