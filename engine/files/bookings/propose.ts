import type { HeaderPlace, Readings } from '../header.js';
import { monthOf } from '../month-names.js';
import { currencyOf } from '../numbers.js';
import { COLUMN_OPTIONS, type ColumnOption, type ProposedColumns } from './column-options.js';
import { HEADINGS } from './headings.js';
import { findRoles, isNamedStatus, lostStatuses, type Roles } from './roles.js';
import {
  anyDate,
  anyNumber,
  guessHeader,
  holdsDates,
  holdsNumbers,
  mostly,
  type SampleColumn,
  sampleColumns,
} from './sample.js';
import { findWideLayout, lengthened, LONG_HEADINGS } from './wide.js';

/** With fewer rows than this, the first rows are surely the whole file. */
const FEW_ROWS = 100;

/** A date in one column, or in three. */
interface DateColumns {
  columns: SampleColumn[];
  words: string;
  /** Its mean over the first rows. */
  day: number;
}

const within = (column: SampleColumn, least: number, most: number, read = anyNumber): boolean =>
  mostly(column, (text) => Number.isInteger(read(text)) && read(text) >= least && read(text) <= most);

function meanDay(texts: readonly string[]): number {
  const days = texts.slice(0, FEW_ROWS).map(anyDate).filter(Number.isFinite);
  return days.reduce((sum, day) => sum + day, 0) / days.length;
}

export function datesInThreeColumns(columns: readonly SampleColumn[]): DateColumns[] {
  const years = columns.filter((column) => HEADINGS.year.test(column.words) && within(column, 0, 2100));
  return years.flatMap((year) => {
    const nearest = (fits: (column: SampleColumn) => boolean): SampleColumn | undefined => {
      const distance = ({ words, position }: SampleColumn): number =>
        Math.abs(position - year.position) - (words.split(' ')[0] === year.words.split(' ')[0] ? 1000 : 0);
      return columns
        .filter((column) => column !== year && fits(column))
        .sort((a, b) => distance(a) - distance(b))[0];
    };
    const month = nearest(
      (column) =>
        HEADINGS.month.test(column.words) && !/\bday\b/.test(column.words) && within(column, 1, 12, monthOf),
    );
    const day = nearest(
      (column) => column !== month && HEADINGS.day.test(column.words) && within(column, 1, 31),
    );
    if (!month || !day) return [];
    const texts = year.cells.map((cell, row) => `${day.cells[row]}.${month.cells[row]}.${cell}`);
    return [{ columns: [year, month, day], words: year.words, day: meanDay(texts) }];
  });
}

/** The dates of departure and of sale: by their headings, or else by which comes first. */
function proposeDates(
  columns: readonly SampleColumn[],
  hasLead: boolean,
  roles: Roles,
): (DateColumns | undefined)[] {
  const unwanted = [
    HEADINGS.cancelledOn,
    HEADINGS.statusDate,
    HEADINGS.checkOut,
    HEADINGS.otherDate,
    HEADINGS.id,
  ];
  const { stay } = roles;
  const taken = [
    ...roles.modified,
    ...roles.cancelledOn,
    ...roles.occasional,
    stay?.end,
    stay?.night && stay.start,
  ];
  const isDate = (column: SampleColumn): boolean =>
    holdsDates(column) &&
    !taken.includes(column) &&
    (!holdsNumbers(column) ||
      /dat|day/.test(column.words) ||
      HEADINGS.departure.test(column.words) ||
      HEADINGS.booked.test(column.words));
  const dates = [
    ...columns
      .filter(isDate)
      .map((column) => ({ columns: [column], words: column.words, day: meanDay(column.cells) })),
    ...datesInThreeColumns(columns),
  ]
    .filter(({ words }) => !unwanted.some((pattern) => pattern.test(words)))
    // A flight departs before it arrives, and a guest arrives before they depart.
    .sort((a, b) => a.day - b.day);
  const isDeparture = ({ words }: DateColumns): boolean => HEADINGS.departure.test(words);
  const booked =
    dates.find(({ words }) => HEADINGS.booked.test(words) && !HEADINGS.departure.test(words)) ??
    (dates.length > 1 && !hasLead && !isDeparture(dates[0]) ? dates[0] : undefined);
  const others = dates.filter((date) => date !== booked);
  const ofStay = others.find(({ columns: [first] }) => first === (stay?.night ?? stay?.start));
  return [ofStay ?? others.find(isDeparture) ?? others[0], booked];
}

/** Whether a column holds the same several numbers for each departure, as the days of snapshots are. */
function countsDown(column: SampleColumn, departure: SampleColumn): boolean {
  const byDeparture = new Map<string, Set<string>>();
  for (const [row, day] of departure.cells.entries())
    byDeparture.set(day, (byDeparture.get(day) ?? new Set<string>()).add(column.cells[row]));
  const sizes = [...byDeparture.values()].map(({ size }) => size).sort((a, b) => a - b);
  const usual = sizes[sizes.length >> 1];
  return (
    sizes.length > 2 &&
    usual >= 4 &&
    usual >= 0.8 * column.distinct.length &&
    4 * usual * sizes.length >= column.cells.length
  );
}

/** The columns that `import` should read, as far as the headings and first rows of an export tell. */
function proposeColumns(columns: readonly SampleColumn[]): ProposedColumns {
  const roles = findRoles(columns);
  const first = (pattern: RegExp, fits: (column: SampleColumn) => boolean): SampleColumn[] =>
    columns.filter((column) => pattern.test(column.words) && fits(column)).slice(0, 1);
  const partial = columns.some(({ cells }) => cells.length >= FEW_ROWS);
  const varies = ({ distinct }: SampleColumn): boolean => partial || distinct.length > 1;

  const namedLead = first(HEADINGS.lead, holdsNumbers);
  const [departure, booked] = proposeDates(columns, namedLead.length > 0, roles);
  const lead =
    namedLead.length > 0 || booked || !departure
      ? namedLead
      : roles.counts.filter((column) => countsDown(column, departure.columns.at(-1)!)).slice(0, 1);
  const isAmount = (column: SampleColumn): boolean =>
    holdsNumbers(column) &&
    !lead.includes(column) &&
    !/\b(?:tax|exchange|discount|fee|class|code|id)\b/.test(column.words);
  const isMoney = (text: string): boolean => currencyOf(text) !== '' || /\d[.,]\d\d$/.test(text);
  const price = [
    ...first(HEADINGS.price, isAmount),
    ...first(/^/, (column) => isAmount(column) && mostly(column, isMoney)),
  ];
  const status = roles.status.filter(
    (column) => lostStatuses(column) > 0 || (partial && isNamedStatus(column.words)),
  );
  const statusDate = status.length > 0 ? first(HEADINGS.statusDate, holdsDates) : [];
  const cumulative = roles.cumulative.slice(0, 1);
  const found: Partial<Record<ColumnOption, SampleColumn[]>> = {
    departure: departure?.columns ?? first(HEADINGS.departure, (column) => within(column, 0, Infinity)),
    booked: booked?.columns,
    lead: booked ? [] : lead,
    price: price.slice(0, 1),
    class: [
      ...roles.classes,
      ...roles.cabin.filter(({ distinct }) => price.length === 0 && distinct.length > 1),
    ].slice(0, 1),
    cumulative,
    ...(cumulative.length > 0
      ? { seats: [], nights: [], status: [], cancelledOn: [] }
      : {
          seats: roles.seats,
          nights: roles.stay?.night
            ? []
            : roles.nights.length > 0
              ? roles.nights
              : roles.checkOut.slice(0, 1),
          status: status.slice(0, 1),
          cancelledOn: [...roles.cancelledOn, ...statusDate].slice(0, 1),
        }),
    marketColumn: roles.markets.find((market) => market.some(varies)),
    capacity: roles.capacity,
  };
  return Object.fromEntries(
    COLUMN_OPTIONS.flatMap((option) => (found[option]?.length ? [[option, headingList(found[option])]] : [])),
  );
}

/** Where the header of an export seems to be, and the options that would read what is below it. */
export function proposeOptions(
  readings: Readings,
  header?: HeaderPlace,
): { place: HeaderPlace; proposed: ProposedColumns } {
  const wide = findWideLayout(readings);
  if (wide) {
    const own = Object.values(LONG_HEADINGS);
    const others = sampleColumns(lengthened(readings, wide), wide).filter(
      ({ heading }) => !own.includes(heading),
    );
    const {
      departure,
      booked,
      lead,
      price,
      class: fareClass,
      marketColumn,
      capacity,
    } = proposeColumns(others);
    // A list of bookings may have a few numbered columns too.
    if (
      departure !== undefined &&
      ((booked ?? lead) === undefined || (wide.days.length > 6 && wide.figures === 'totals'))
    ) {
      const proposed = Object.entries({
        departure,
        price,
        class: fareClass,
        marketColumn,
        capacity,
        wide: true,
      });
      return {
        place: wide,
        proposed: Object.fromEntries(proposed.filter(([, value]) => value !== undefined)),
      };
    }
  }
  const place = header ?? guessHeader(readings);
  return { place, proposed: proposeColumns(sampleColumns(readings, place)) };
}

/** Headings as the value of an option. Punctuation does not count in a name, so one among several can do without its commas. */
export const headingList = (columns: readonly { heading: string }[]): string =>
  columns.length === 1
    ? columns[0].heading
    : columns.map(({ heading }) => heading.replaceAll(',', ' ')).join(',');
