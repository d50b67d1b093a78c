/* What the page calls each setting, and how it is entered. The words are an airline's, and are put into a hotel's. */
import { DATE_ORDERS } from '../../../engine/files/dates.js';
import { DECIMAL_MARKS } from '../../../engine/files/numbers.js';
import {
  AMOUNTS_BY_NAME,
  DATE,
  DATES,
  PHRASES,
  type Notation,
  NUMBER,
  TEXT,
  TEXTS,
  VALUES,
} from '../ui/notation.js';

/** A `table` or a `document` comes from a file. A list holds the choices. */
type Entry = 'column' | 'columns' | 'tick' | 'table' | 'document' | Notation | readonly string[];

export interface Option {
  label: string;
  entry: Entry;
  hint?: string;
}

export const OPTIONS = {
  'import.departure': { label: 'Date of travel', entry: 'columns' },
  'import.booked': { label: 'Date of booking', entry: 'columns' },
  'import.lead': { label: 'Days booked ahead', entry: 'column', hint: 'In place of the date of booking.' },
  'import.price': { label: 'Price', entry: 'column' },
  'import.class': { label: 'Class', entry: 'column' },
  'import.marketColumn': { label: 'Route or property', entry: 'columns' },
  'import.seats': { label: 'Seats of a booking', entry: 'columns' },
  'import.nights': { label: 'Nights', entry: 'columns' },
  'import.status': { label: 'Status', entry: 'column' },
  'import.cancelledOn': { label: 'Date of cancellation', entry: 'columns' },
  'import.capacity': { label: 'Seats of each departure', entry: 'column' },
  'import.id': {
    label: 'Booking reference',
    entry: 'columns',
    hint: 'Rows of one reference are one booking.',
  },
  'import.modified': {
    label: 'Date of change',
    entry: 'column',
    hint: 'The latest row of a booking counts.',
  },
  'import.cumulative': { label: 'Running total', entry: 'column', hint: 'Where a row is a snapshot.' },
  'import.wide': { label: 'A row is a departure, with its running totals by days before', entry: 'tick' },
  'import.keepLate': { label: 'A booking dated after its departure counts on the last day', entry: 'tick' },
  'import.everyDay': { label: 'A day without bookings counts as a departure', entry: 'tick' },
  'import.sheet': { label: 'Sheet of the workbook', entry: TEXT },
  'import.asOf': { label: 'Day of the export', entry: DATE, hint: 'Later departures are still on sale.' },
  'import.from': { label: 'First day of sale in the export', entry: DATE, hint: 'A date, or first-sale.' },
  'import.until': { label: 'Last departure to use', entry: DATE },
  'import.where': { label: 'Keep only rows with', entry: PHRASES, hint: 'Such as cabin=Y; channel!=staff' },
  'import.pricePer': { label: 'A price is for one', entry: ['seat', 'row'] },
  'import.cancelledValues': { label: 'Statuses that mean cancelled', entry: TEXTS, hint: 'Such as XX, void' },
  'import.noShowValues': { label: 'Statuses that mean a no-show', entry: TEXTS, hint: 'Such as NS' },
  'import.edges': { label: 'Edges of the slices, in days', entry: VALUES, hint: 'Such as 180, 60, 30, 7, 0' },
  'import.bands': { label: 'Lowest price of each class', entry: VALUES, hint: 'Such as 250, 150, 0' },
  'import.marketBands': {
    label: 'Those prices by route',
    entry: PHRASES,
    hint: 'Such as FRA-JFK=200,140,0; FRA-LHR=90,0',
  },
  'import.fares': {
    label: 'Fares of classes that never sold',
    entry: AMOUNTS_BY_NAME,
    hint: 'Such as Y=270',
  },
  'import.timeZone': { label: 'Time zone', entry: TEXT, hint: 'Such as Europe/Lisbon' },
  'import.dates': { label: 'Order of dates', entry: DATE_ORDERS },
  'import.decimal': { label: 'Decimal mark', entry: DECIMAL_MARKS },
  'import.schedule': {
    label: 'Schedule',
    entry: 'table',
    hint: 'With the columns "departure", "capacity" and perhaps "market".',
  },
  'import.availability': {
    label: 'What was on sale',
    entry: 'table',
    hint: 'With the columns "departure", "date" and "lowest_open_class".',
  },
  'fit.name': { label: 'Name of the market', entry: TEXT },
  'fit.closures': { label: 'What closed the classes', entry: ['bid-prices', 'booking-limits'] },
  'fit.capacity': { label: 'Seats', entry: NUMBER, hint: 'Bid prices depend on them.' },
  'fit.deniedBoardingCost': {
    label: 'Cost of a denied boarding',
    entry: NUMBER,
    hint: 'If empty, twice the top fare.',
  },
  'fit.refund': {
    label: 'Share of a fare that is refunded',
    entry: NUMBER,
    hint: 'From 0 to 1. If empty, all.',
  },
  'fit.fares': { label: 'Fares in force', entry: AMOUNTS_BY_NAME, hint: 'Such as Y=270, B=233' },
  'fit.specialDates': { label: 'Special dates', entry: DATES, hint: 'Such as 2026-12-24..2026-12-26' },
  'fit.events': { label: 'Events', entry: 'table', hint: 'With the columns "date" and "name".' },
  'forecast.ahead': { label: 'Days of booking limits', entry: NUMBER, hint: 'If empty, tomorrow alone.' },
  'forecast.network': { label: 'Network', entry: 'document', hint: 'For markets that share legs.' },
} satisfies Record<string, Option>;

export type OptionPath = keyof typeof OPTIONS;

const PATHS = Object.keys(OPTIONS) as OptionPath[];

export const COLUMN_PATHS = PATHS.filter((path) =>
  ['column', 'columns'].some((kind) => kind === OPTIONS[path].entry),
);

/** A message may name a setting with its section, or as the bare option. */
export const findOption = (name: string): OptionPath | undefined =>
  PATHS.find((path) => path === name) ??
  PATHS.findLast((path) => path.endsWith(`.${name.split('.').at(-1)}`));
