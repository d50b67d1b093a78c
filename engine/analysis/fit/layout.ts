import type { HistoryFile } from '../../files/history/history-file.js';
import type { MarketLayout } from '../../files/history/history.js';
import { readPrices } from '../../files/numbers.js';
import { FareTrack } from '../../model/fares.js';
import { tooManyParameters } from '../../model/market-checks.js';
import { specialDays } from '../../model/special-dates.js';
import type { Market } from '../../model/market-fields.js';
import { InputError, optionError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { unknownName } from '../../support/parse.js';
import { nameKey } from '../../support/text.js';

export interface LayoutOptions extends Pick<Market, 'specialDates'> {
  /** By class name; they replace the history's own. */
  fares?: MarketLayout['classes'];
  /** Fares are taken from this many departures, the earliest. */
  train?: number;
  /** The rows of one market of many. Default: all rows. */
  entries?: readonly number[];
}

/** A class's fares at one departure: those of its earliest and its latest slice, with their edges, and the sum of all. */
interface DayFares {
  first: number;
  firstEdge: number;
  last: number;
  lastEdge: number;
  total: number;
  rows: number;
}

interface FoundClass {
  name: string;
  open: number;
  byDay: Map<number, DayFares>;
  fare?: number;
}

const edgeOf = ({ edges }: HistoryFile, entry: number): number => edges.values[edges.column.code(entry)];

function sliceEdgesOf(file: HistoryFile, entries: readonly number[]): number[] {
  const { table, edges } = file;
  const zero = edges.values.indexOf(0);
  if (zero >= 0)
    throw table.faultOfText(
      zero,
      edges.column,
      'must be above 0: it is the day on which the slice opens, and the last slice closes at 0',
    );
  const found = new Set([0]);
  for (const entry of entries) found.add(edgeOf(file, entry));
  return [...found].sort((a, b) => b - a);
}

/** A file's fare column is read once, however many markets it holds. */
const prices = new WeakMap<HistoryFile, Float64Array>();

function fareOf(file: HistoryFile, entry: number): number | undefined {
  const { table } = file;
  const column = table.optional('fare');
  if (!column || column.text(entry) === '') return undefined;
  if (!prices.has(file)) prices.set(file, readPrices(table, column, file.options.decimal));
  const fare = prices.get(file)![column.code(entry)];
  if (!(fare >= 0)) throw table.fault(entry, column, 'must be an amount of 0 or more');
  return fare;
}

function addFare({ byDay }: FoundClass, day: number, edge: number, fare: number): void {
  const seen = byDay.get(day) ?? {
    first: fare,
    firstEdge: edge,
    last: fare,
    lastEdge: edge,
    total: 0,
    rows: 0,
  };
  if (edge > seen.firstEdge) [seen.first, seen.firstEdge] = [fare, edge];
  if (edge < seen.lastEdge) [seen.last, seen.lastEdge] = [fare, edge];
  seen.total += fare;
  seen.rows++;
  byDay.set(day, seen);
}

function findClasses(
  file: HistoryFile,
  entries: readonly number[],
  lastDay: number,
): Map<string, FoundClass> {
  const { table, classKeys } = file;
  const column = table.required('class');
  const classes = new Map<string, FoundClass>();
  for (const entry of entries) {
    const key = classKeys[column.code(entry)];
    if (!classes.has(key)) {
      const name = column.text(entry);
      if (name === '' || name.length > LIMITS.nameLength)
        throw table.fault(entry, column, `must be a name of 1 to ${LIMITS.nameLength} characters`);
      if (classes.size === LIMITS.classes)
        throw table.fault(entry, column, `is past the limit of ${LIMITS.classes} classes`);
      classes.set(key, { name, open: 0, byDay: new Map() });
    }
    const found = classes.get(key)!;
    const [day, fare] = [file.dayOf(entry), fareOf(file, entry)];
    if (day <= lastDay) found.open += file.openOf(entry);
    // Exports write a fare of 0 where nothing was sold, so it stands only where a class has no other.
    if (fare === 0) found.fare = 0;
    else if (fare !== undefined) addFare(found, day, edgeOf(file, entry), fare);
  }
  return classes;
}

/** Follows a class's fare through the departures for which `counts` holds. A class without a fare among those takes its earliest. */
function trackOf({ byDay }: FoundClass, counts: (day: number) => boolean): FareTrack {
  const days = [...byDay.keys()].sort((a, b) => a - b);
  const track = new FareTrack();
  for (const day of days.some(counts) ? days.filter(counts) : days.slice(0, 1)) {
    const { first, last, total, rows } = byDay.get(day)!;
    track.add({ first, last, mean: total / rows });
  }
  return track;
}

function givenFares(file: HistoryFile, { fares = [] }: LayoutOptions): Map<string, number> {
  const unknown = fares.find(({ name }) => !file.classKeys.includes(nameKey(name)));
  if (unknown) {
    const known = new Map(file.table.required('class').texts.map((name) => [nameKey(name), name]));
    throw optionError(
      'fares',
      unknownName('class', unknown.name, [...known.values()].slice(0, LIMITS.classes)),
    );
  }
  return new Map(fares.map(({ name, fare }) => [nameKey(name), fare]));
}

/** Under nested controls a dearer class is open for longer. Returns the warning. */
function setPlaceholders(found: FoundClass[]): string {
  found.sort((a, b) => b.open - a.open);
  for (const [rank, each] of found.entries()) each.fare = 100 * (found.length - rank);
  return (
    `Warning: there is no fare column. The fares ${found.map(({ name, fare }) => `${name}=${fare}`).join(',')} are ` +
    `placeholders, so elasticities and bid prices mean nothing until you give the real ones with ${optionName('fares')}.`
  );
}

/** A market's fares fall strictly and stay above 0. */
function separateFares(classes: MarketLayout['classes'], notices: string[]): void {
  for (const [index, fareClass] of classes.entries()) {
    const above = classes[index - 1]?.fare ?? Infinity;
    if (fareClass.fare > 0 && fareClass.fare < above) continue;
    const fare = index === 0 ? 1 : Number((above * (fareClass.fare > 0 ? 0.999 : 0.01)).toPrecision(9));
    notices.push(
      `Fares must differ and be above 0, so that of ${fareClass.name} is taken as ${fare}, not ${fareClass.fare}.`,
    );
    fareClass.fare = fare;
  }
}

/** The slices and classes that the history of one market implies, with the fares in force at its end. */
export function layoutOf(
  file: HistoryFile,
  options: LayoutOptions = {},
): MarketLayout & { notices: string[] } {
  const { source, length } = file.table;
  const { entries = Array.from({ length }, (_, entry) => entry), train } = options;
  const sliceEdges = sliceEdgesOf(file, entries);
  const days = train === undefined ? [] : [...new Set(entries.map((entry) => file.dayOf(entry)))];
  const lastDay = days.sort((a, b) => a - b)[(train ?? 0) - 1] ?? Infinity;
  const byKey = findClasses(file, entries, lastDay);
  const [given, special] = [givenFares(file, options), specialDays(options)];
  const changed: string[] = [];
  for (const [key, each] of byKey) {
    const { inForce, range } = trackOf(each, (day) => day <= lastDay && !special.has(day));
    each.fare = given.get(key) ?? inForce ?? each.fare;
    if (!given.has(key) && range[1] > 1.01 * range[0])
      changed.push(`"${each.name}" ${Number(inForce!.toPrecision(5))}`);
  }
  const notices =
    changed.length === 0
      ? []
      : [
          `Fares changed within the history. The market has those in force: ${changed.join(', ')}. Give others with ${optionName('fares')}.`,
        ];
  const found = [...byKey.values()];
  const unpriced = found.filter(({ fare }) => fare === undefined);
  if (unpriced.length === found.length) notices.push(setPlaceholders(found));
  else if (unpriced.length > 0)
    throw new InputError(
      `class "${unpriced[0].name}" has no fare; give it one there, or with ${optionName('fares')}`,
      source,
    );
  const classes = found.map(({ name, fare }) => ({ name, fare: fare! })).sort((a, b) => b.fare - a.fare);
  separateFares(classes, notices);
  const excess = tooManyParameters({ classes, sliceEdges });
  if (excess) throw new InputError(excess, source);
  return { classes, sliceEdges, notices };
}
