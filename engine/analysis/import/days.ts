import { holdsDates, isNoDate } from '../../files/bookings/sample.js';
import { dayOf, parseDate, readDays } from '../../files/dates.js';
import { monthOf } from '../../files/month-names.js';
import type { Column } from '../../files/table.js';
import { parseTime } from '../../files/time-of-day.js';
import { clockOf, DAY_MINUTES } from '../../files/time-zone.js';
import { optionError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import type { ExportColumns } from './columns.js';
import { FROM_EXPORT, type ImportOptions } from './options.js';
import type { Cells, PerRow, Rows } from './rows.js';

/** A date of each row, from one column or from three. */
export interface DayCells extends Cells {
  /** Otherwise the days are numbered. */
  dated: boolean;
  /** NaN where there is none. */
  day: PerRow;
  /** The times of day that stood beside the dates, if any did. */
  times?: Column;
}

export interface ExportDays {
  departure: DayCells;
  booked?: DayCells;
  cancelledOn?: DayCells;
  /** Where the option `nights` names a column of dates. */
  checkOut?: DayCells;
  modified?: DayCells;
}

/** A program that keeps numbers as floats writes 2026.0. */
const whole = (text: string): string => text.replace(/\.0*$/, '');

function fromThreeColumns(columns: readonly Column[]): DayCells {
  const year = columns[0].map(whole);
  const month = columns[1].map((text) => monthOf(whole(text)));
  const day = columns[2].map(Number);
  const days = new Map<string, number[]>();
  return {
    heading: columns.map(({ heading }) => heading).join(','),
    text: (entry) =>
      columns
        .map((column) => column.text(entry))
        .join(' ')
        .trim(),
    dated: true,
    day(entry) {
      if (!(month(entry) <= 12 && day(entry) <= 31)) return NaN;
      const ofYear = days.get(year(entry)) ?? days.set(year(entry), []).get(year(entry))!;
      return (ofYear[32 * month(entry) + day(entry)] ??= dayOf(year(entry), month(entry), day(entry)));
    },
  };
}

/** Moves each date that has a zone to the day that it was on another clock. `offsetAt` is NaN to leave one as it is. */
function onClock(cells: DayCells, offsetAt: (moment: number, entry: number) => number): DayCells {
  if (!cells.times?.texts.some((time) => time.includes(' '))) return cells;
  const timeOf = cells.times.map(parseTime);
  return {
    ...cells,
    day(entry) {
      const { minutes, offset } = timeOf(entry);
      const moment = DAY_MINUTES * cells.day(entry) + minutes - offset;
      const wanted = Number.isNaN(moment) ? NaN : offsetAt(moment, entry);
      return Number.isNaN(wanted) ? cells.day(entry) : Math.floor((moment + wanted) / DAY_MINUTES);
    },
  };
}

const offsetsOf = (cells?: DayCells): number[] =>
  (cells?.times?.texts ?? []).map((time) => parseTime(time).offset).filter(Number.isFinite);

/** Days count on the clock of the departure: in `timeZone`, or else in the zone that the row's departure has. */
function onOneClock(days: ExportDays, rows: Rows, timeZone?: string): ExportDays {
  const { departure, booked, cancelledOn } = days;
  const departs = departure.times?.map(parseTime);
  const offsetAt =
    timeZone === undefined
      ? (_: number, entry: number) => departs?.(entry).offset ?? NaN
      : clockOf(timeZone)!;
  const ofDepartures = offsetsOf(departure);
  const offsets = new Set(
    ofDepartures.length > 0 ? ofDepartures : [...offsetsOf(booked), ...offsetsOf(cancelledOn)],
  );
  // One local offset, with its summer time, is the departure's own. UTC seldom is.
  const scattered = ofDepartures.length === 0 && Math.max(...offsets) - Math.min(...offsets) > 60;
  if (timeZone === undefined && (scattered || (offsets.size === 1 && offsets.has(0))))
    rows.notices.push(
      `The times are in ${scattered ? 'several zones' : 'UTC'}, and their days count as written. ` +
        `To count them where the departure is, add ${optionName('timeZone', 'Europe/Berlin')} or the like.`,
    );
  return {
    ...days,
    departure: timeZone === undefined ? departure : onClock(departure, offsetAt),
    booked: booked && onClock(booked, offsetAt),
    cancelledOn: cancelledOn && onClock(cancelledOn, offsetAt),
  };
}

/** Every date of an export. They share their order of day, month and year. */
export function readExportDays(rows: Rows, columns: ExportColumns, options: ImportOptions): ExportDays {
  const { table } = rows;
  const nights = columns.of(table, 'nights');
  const endsOnDate = nights.length === 1 && holdsDates({ distinct: nights[0].texts.filter(Boolean) });
  const modified = columns
    .of(table, 'modified')
    .filter(({ texts }) => holdsDates({ distinct: texts.filter((text) => !isNoDate(text)) }));
  const departs = columns.of(table, 'departure');
  // Where departures are numbered, 0 and 1970 are days like any other.
  if (departs.length > 1 || holdsDates({ distinct: departs[0].texts.filter(Boolean) }))
    for (const [column, ...more] of [columns.of(table, 'cancelledOn'), modified])
      if (more.length === 0) column?.blank(isNoDate);
  const groups = [
    ...(['departure', 'booked', 'cancelledOn'] as const).map((option) => columns.of(table, option)),
    endsOnDate ? nights : [],
    modified,
  ];
  const single = groups.filter((group) => group.length === 1).flat();
  const read = readDays(table, single, options.dates);
  const [departure, booked, cancelledOn, checkOut, changed] = groups.map((group): DayCells | undefined => {
    if (group.length !== 1) return group.length === 3 ? fromThreeColumns(group) : undefined;
    const [column] = group;
    const { dated, days } = read[single.indexOf(column)];
    const times = columns.timesOf(table, column);
    return {
      heading: column.heading,
      text: (entry) => column.text(entry),
      dated,
      day: (entry) => days[column.code(entry)],
      times,
    };
  });
  for (const [at, cells] of [booked, cancelledOn, checkOut].entries()) {
    const first =
      cells?.dated === departure!.dated
        ? undefined
        : cells && rows.entries.find((entry) => Number.isFinite(cells.day(entry)));
    if (first === undefined) continue;
    const advice = cells === booked ? `; for a number of days, use ${optionName('lead')}` : '';
    throw table.fault(first, groups[at + 1][0], `and ${departure!.heading} must both be dates${advice}`);
  }
  return onOneClock(
    { departure: departure!, booked, cancelledOn, checkOut, modified: changed },
    rows,
    options.timeZone,
  );
}

/** The day that an option names, if it is given. */
export function dayOption(
  options: ImportOptions,
  option: 'from' | 'asOf' | 'until',
  dated: boolean,
): number | undefined {
  const text = options[option]?.trim();
  if (text === undefined || (option !== 'until' && text === FROM_EXPORT[option])) return undefined;
  const day = dated
    ? parseDate(/^\d{4}-/.test(text) ? text : '', 'day-first')
    : /^-?\d{1,15}$/.test(text)
      ? Number(text) - 1
      : NaN;
  if (Number.isNaN(day))
    throw optionError(
      option,
      `must be ${dated ? 'a date such as 2026-03-31' : 'a whole number, as the departures are'}${option === 'until' ? '' : `, or ${FROM_EXPORT[option]}`}`,
    );
  return day;
}
