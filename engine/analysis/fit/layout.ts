import type { HistoryFile } from '../../files/history/history-file.js';
import type { MarketLayout } from '../../files/history/history.js';
import { readPrices } from '../../files/numbers.js';
import { tooManyParameters } from '../../model/market-checks.js';
import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { unknownName } from '../../support/parse.js';
import { nameKey } from '../../support/text.js';

export interface LayoutOptions {
  /** By class name; they replace the history's own. */
  fares?: MarketLayout['classes'];
  /** Fares are taken from this many departures, the earliest. */
  train?: number;
}

interface Tally {
  name: string;
  open: number;
  fareSum: number;
  fareRows: number;
}

function sliceEdgesOf({ table, edges }: HistoryFile): number[] {
  const zero = edges.values.indexOf(0);
  if (zero >= 0)
    throw table.faultOfText(
      zero,
      edges.column,
      'must be above 0: it is the day on which the slice opens, and the last slice closes at 0',
    );
  return [...new Set(edges.values), 0].sort((a, b) => b - a);
}

function tallyClasses(file: HistoryFile, { train = Infinity }: LayoutOptions): Map<string, Tally> {
  const { table, classKeys } = file;
  const column = table.required('class');
  const tallies = new Map<string, Tally>();
  for (const [code, name] of column.texts.entries()) {
    if (name === '' || name.length > LIMITS.nameLength)
      throw table.faultOfText(code, column, `must be a name of 1 to ${LIMITS.nameLength} characters`);
    if (!tallies.has(classKeys[code]))
      tallies.set(classKeys[code], { name, open: 0, fareSum: 0, fareRows: 0 });
    if (tallies.size > LIMITS.classes)
      throw table.faultOfText(code, column, `is past the limit of ${LIMITS.classes} classes`);
  }
  const fare = table.optional('fare');
  const fares = fare && readPrices(table, fare, file.options.decimal);
  const lastDay = [...new Set(file.days.values)].sort((a, b) => a - b)[train - 1] ?? Infinity;
  for (let entry = 0; entry < table.length; entry++) {
    const tally = tallies.get(classKeys[column.code(entry)])!;
    const later = file.dayOf(entry) > lastDay;
    if (!later) tally.open += file.openOf(entry);
    if (!fares || fare.text(entry) === '' || (later && tally.fareRows > 0)) continue;
    if (!(fares[fare.code(entry)] >= 0)) throw table.fault(entry, fare, 'must be an amount of 0 or more');
    tally.fareSum += fares[fare.code(entry)];
    tally.fareRows++;
  }
  return tallies;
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

/** The slices and classes that a history of one market implies. */
export function layoutOf(
  file: HistoryFile,
  options: LayoutOptions = {},
): MarketLayout & { notices: string[] } {
  const { source } = file.table;
  const sliceEdges = sliceEdgesOf(file);
  const tallies = tallyClasses(file, options);
  const found = [...tallies.values()];
  for (const { name, fare } of options.fares ?? []) {
    const tally = tallies.get(nameKey(name));
    if (!tally)
      throw new InputError(
        unknownName(
          'class',
          name,
          found.map((known) => known.name),
        ),
        '--fares',
      );
    Object.assign(tally, { fareSum: fare, fareRows: 1 });
  }
  const notices: string[] = [];
  const unpriced = found.filter(({ fareRows }) => fareRows === 0);
  if (unpriced.length === found.length) {
    // Under nested controls a dearer class is open for longer.
    found.sort((a, b) => b.open - a.open);
    found.forEach((tally, rank) =>
      Object.assign(tally, { fareSum: 100 * (found.length - rank), fareRows: 1 }),
    );
    notices.push(
      `Warning: there is no fare column. The fares ${found.map(({ name, fareSum }) => `${name}=${fareSum}`).join(',')} are ` +
        'placeholders, so elasticities and bid prices mean nothing until you give the real ones with --fares.',
    );
  } else if (unpriced.length > 0)
    throw new InputError(
      `class "${unpriced[0].name}" has no fare; give it one there, or with --fares`,
      source,
    );
  const classes = found
    .map(({ name, fareSum, fareRows }) => ({ name, fare: Number((fareSum / fareRows).toPrecision(9)) }))
    .sort((a, b) => b.fare - a.fare);
  separateFares(classes, notices);
  const excess = tooManyParameters({ classes, sliceEdges });
  if (excess) throw new InputError(excess, source);
  return { classes, sliceEdges, notices };
}
