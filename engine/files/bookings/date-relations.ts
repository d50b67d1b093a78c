/* What the dates of an export mean, told by how they stand to each other in its first rows, in whatever language. */
import { HEADINGS } from './headings.js';
import { anyNumber, daysOfSample, holdsDates, holdsNumbers, isNoDate, type SampleColumn } from './sample.js';
import { isLost, statusOf } from './status.js';

const JUDGED_ROWS = 600;
const MOST_DATES = 8;
/** A relation in fewer rows could hold by chance. */
const LEAST_ROWS = 5;
const LONGEST_USUAL_STAY = 31;

export interface Stay {
  start: SampleColumn;
  end?: SampleColumn;
  /** A number that is the end less the start. */
  nights?: SampleColumn;
  /** Where a row is one night of the stay, the date of that night. */
  night?: SampleColumn;
}

export interface DateRelations {
  stay?: Stay;
  /** The day of sale in most rows, and later in the others. */
  modified?: SampleColumn;
  /** Empty in most rows, and between the sale and the departure in the others. */
  occasional?: SampleColumn;
  /** Whether that column has a filler such as 1970-01-01, or a date just where a status says cancelled. */
  cancels: boolean;
}

/** A column with a number for each judged row, or NaN. */
interface Series {
  column: SampleColumn;
  values: number[];
}

/** The share of the rows in which `holds`, of those in which all series have a value. */
function share(series: readonly Pick<Series, 'values'>[], holds: (...values: number[]) => boolean): number {
  const rows = series[0].values
    .map((_, row) => series.map(({ values }) => values[row]))
    .filter((values) => values.every(Number.isFinite));
  return rows.length < LEAST_ROWS ? 0 : rows.filter((values) => holds(...values)).length / rows.length;
}

const filledShare = ({ values }: Series): number => values.filter(Number.isFinite).length / values.length;

const numbersOf = (column: SampleColumn): Series => ({
  column,
  values: column.cells.slice(0, JUDGED_ROWS).map(anyNumber),
});

/** Whether the longer stays cost at least half again as much as the shorter ones. */
function growsWith(prices: Series, start: Series, end: Series): boolean {
  const rows = prices.values
    .map((price, row) => ({ price, length: end.values[row] - start.values[row] }))
    .filter(({ price, length }) => price > 0 && length > 0);
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const middle = mean(rows.map(({ length }) => length));
  const [short, long] = [
    rows.filter(({ length }) => length <= middle),
    rows.filter(({ length }) => length > middle),
  ];
  const [cheap, dear] = [short, long].map((half) => mean(half.map(({ price }) => price)));
  return Math.min(short.length, long.length) >= 2 * LEAST_ROWS && dear > 1.5 * cheap;
}

function findStay(dates: readonly Series[], columns: readonly SampleColumn[]): Stay | undefined {
  const hasLead = columns.some((column) => HEADINGS.lead.test(column.words) && holdsNumbers(column));
  const numbers = columns
    .filter((column) => holdsNumbers(column) && !HEADINGS.lead.test(column.words))
    .filter((column) => !dates.some((date) => date.column === column))
    .slice(0, 30)
    .map(numbersOf);
  const plain = dates.filter(({ column: { words } }) =>
    [HEADINGS.otherDate, HEADINGS.cancelledOn, HEADINGS.statusDate, HEADINGS.modified].every(
      (other) => !other.test(words),
    ),
  );
  const starts = plain.filter(
    (start) =>
      !(HEADINGS.booked.test(start.column.words) && !HEADINGS.departure.test(start.column.words)) &&
      (hasLead || dates.some((sold) => sold !== start && share([sold, start], (a, b) => a <= b) >= 0.85)),
  );
  const endsOf = (start: Series): Series[] =>
    plain.filter((end) => share([start, end], (a, b) => b > a && b - a <= LONGEST_USUAL_STAY) >= 0.85);

  for (const start of starts) {
    const counted = numbers
      .filter(({ column }) => HEADINGS.nights.test(column.words))
      .map(({ values }) => ({
        column: undefined,
        values: values.map((nights, row) => start.values[row] + nights),
      }));
    for (const end of [...endsOf(start), ...counted]) {
      const night = plain.find(
        (each) =>
          each !== end &&
          share([start, each, end], (a, x, b) => a <= x && (x < b || a === b)) >= 0.98 &&
          share([start, each], (a, x) => x > a) >= 0.05 &&
          share([start, each], (a, x) => x === a) >= 0.05,
      );
      if (night) return { start: start.column, end: end.column, night: night.column };
    }
  }
  // The second date of a journey is its return.
  if (columns.some(({ words }) => HEADINGS.journey.test(words))) return undefined;
  for (const start of starts)
    for (const end of endsOf(start)) {
      const nights = numbers.find(
        (count) =>
          count.column.distinct.length > 1 && share([start, end, count], (a, b, n) => b - a === n) >= 0.9,
      );
      const priced = numbers.some(
        (price) => HEADINGS.price.test(price.column.words) && growsWith(price, start, end),
      );
      if (nights || priced || HEADINGS.end.test(end.column.words))
        return { start: start.column, end: end.column, nights: nights?.column };
    }
  return undefined;
}

function findModified(dates: readonly Series[], stay?: Stay): SampleColumn | undefined {
  const others = dates.filter(({ column }) => ![stay?.start, stay?.end, stay?.night].includes(column));
  if (others.length < (stay ? 2 : 3)) return undefined;
  return others.find(
    (later) =>
      ![HEADINGS.departure, HEADINGS.booked, HEADINGS.cancelledOn].some((other) =>
        other.test(later.column.words),
      ) &&
      others.some(
        (sold) =>
          sold !== later &&
          share([sold, later], (a, b) => b >= a) >= 0.98 &&
          share([sold, later], (a, b) => b === a) >= 0.5 &&
          share([sold, later], (a, b) => b > a) > 0,
      ),
  )?.column;
}

function marksCancelled({ column, values }: Series, columns: readonly SampleColumn[]): boolean {
  if (column.cells.some((text) => /\d{4}/.test(text) && isNoDate(text))) return true;
  return columns.some(({ cells, heading, distinct }) => {
    if (distinct.length > 20) return false;
    const lost = new Set(distinct.filter((text) => isLost(statusOf(text, heading))));
    return lost.size > 0 && values.every((day, row) => Number.isNaN(day) || lost.has(cells[row]));
  });
}

export function relateDates(columns: readonly SampleColumn[]): DateRelations {
  const dated = columns
    .filter(
      ({ distinct, words }) =>
        holdsDates({ distinct: distinct.filter((text) => !isNoDate(text)) }) && !HEADINGS.id.test(words),
    )
    .slice(0, MOST_DATES);
  if (dated.length < 2) return { cancels: false };
  const all = daysOfSample(dated.map(({ cells }) => cells.slice(0, JUDGED_ROWS))).map((values, at) => ({
    column: dated[at],
    values,
  }));
  const full = all.filter((series) => filledShare(series) >= 0.8);
  const stay = findStay(full, columns);
  const occasional = all.find(
    (series) =>
      filledShare(series) <= 0.6 &&
      ![HEADINGS.otherDate, HEADINGS.modified, HEADINGS.departure, HEADINGS.booked].some((other) =>
        other.test(series.column.words),
      ) &&
      full.some((last) => share([series, last], (a, b) => a <= b) >= 0.9) &&
      (full.length === 1 || full.some((first) => share([first, series], (a, b) => a <= b) >= 0.9)),
  );
  return {
    stay,
    modified: findModified(full, stay),
    occasional: occasional?.column,
    cancels: occasional !== undefined && marksCancelled(occasional, columns),
  };
}
