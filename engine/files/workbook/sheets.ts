import { UNCOMPUTED } from '../error-cells.js';
import type { Archive } from './archive.js';
import { type Format, numberText, readFormats } from './formats.js';
import { relatedParts, workbookPath } from './relationships.js';
import { type Attributes, CellText, parseXml, readXml } from './xml.js';

/** A row's cells as text, and its number as the spreadsheet shows it. */
export type Row = [record: string[], row: number];

export interface Sheet {
  name: string;
  hidden: boolean;
  /** Its numbers of days count from 1904, and not from 1900. */
  from1904: boolean;
  /** Unpacks the sheet anew, and only as far as it is read. Cells past the first `width` columns are dropped. */
  rows(width: number): Generator<Row>;
}

/** What the cells of all sheets refer to. */
interface Shared {
  strings: string[];
  formats: Format[];
  from1904: boolean;
}

const isTrue = (value?: string): boolean => value === '1' || value === 'true';

/** 0 for A7, 26 for AA7. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++)
    column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function cellText(
  { t: type = 'n', s: style }: Attributes,
  stored: string,
  formula: boolean,
  shared: Shared,
  uncomputed: () => boolean,
): string {
  if (formula && type === 'n' && (stored === '' || (stored === '0' && uncomputed()))) return UNCOMPUTED;
  if (stored === '') return '';
  if (type === 's') return shared.strings[Number(stored)] ?? '#REF!';
  if (type === 'b') return String(isTrue(stored));
  // A date of the type d is text already, and is never taken through the machine's time zone.
  const format = shared.formats[Number(style ?? 0)];
  if (type === 'd')
    return stored.replace(/T00:00:00(?:\.0+)?Z?$/, format === 'date and time' ? 'T00:00:00' : '');
  return type === 'n' ? numberText(stored, format, shared.from1904) : stored;
}

/** Whether any formula of a sheet has a value other than the 0 that a program stores in place of one. */
function hasComputedFormula(xml: Iterable<string>): boolean {
  const text = new CellText();
  let [formula, found] = [false, false];
  const steps = parseXml(xml, {
    open(name) {
      text.open(name);
      formula = name === 'f' || (formula && name !== 'c');
    },
    text: (piece) => text.add(piece),
    close(name) {
      text.close(name);
      if (name === 'c' && !/^0?$/.test(text.take()) && formula) found = true;
    },
  });
  while (!found && !steps.next().done);
  return found;
}

function* readRows(
  xml: Iterable<string>,
  shared: Shared,
  width: number,
  uncomputed: () => boolean,
): Generator<Row> {
  const text = new CellText();
  const ready: Row[] = [];
  let record: string[] = [];
  let row = 0;
  let column = -1;
  let cell: Attributes = {};
  let formula = false;
  const steps = parseXml(xml, {
    open(name, attributes) {
      text.open(name);
      if (name === 'f') formula = true;
      else if (name === 'c') [cell, formula] = [attributes(), false];
      else if (name === 'row') [record, row, column] = [[], Number(attributes().r ?? row + 1), -1];
    },
    text: (piece) => text.add(piece),
    close(name) {
      text.close(name);
      if (name === 'row' && record.length > 0) ready.push([record, row]);
      if (name !== 'c') return;
      column = cell.r === undefined ? column + 1 : columnOf(cell.r);
      if (!(column >= 0 && Number.isInteger(row) && row > 0)) throw new Error('no such cell');
      const value = cellText(cell, text.take(), formula, shared, uncomputed);
      if (value === '' || column >= width) return;
      while (record.length < column) record.push('');
      record[column] = value;
    },
  });
  while (!steps.next().done) yield* ready.splice(0);
}

function readStrings(xml: Iterable<string>): string[] {
  const strings: string[] = [];
  const text = new CellText();
  readXml(xml, {
    open: (name) => text.open(name),
    text: (piece) => text.add(piece),
    close(name) {
      text.close(name);
      if (name === 'si') strings.push(text.take());
    },
  });
  return strings;
}

/** The sheets of an .xlsx file. Whatever is damaged throws, now or when its rows are read. */
export function readSheets(archive: Archive): Sheet[] {
  const workbook = workbookPath(archive);
  const parts = relatedParts(archive, workbook);
  const textOf = (kind: string): Iterable<string> | undefined => {
    const part = parts.find((candidate) => candidate.kind === kind);
    return part && archive.text(part.path);
  };
  const [strings, styles] = [textOf('sharedStrings'), textOf('styles')];
  const shared: Shared = {
    strings: strings ? readStrings(strings) : [],
    formats: styles ? readFormats(styles) : [],
    from1904: false,
  };
  let recalculates = false;
  const paths = new Map(parts.filter(({ kind }) => kind === 'worksheet').map(({ id, path }) => [id, path]));
  const sheets = new Map<string, Sheet>();
  readXml(archive.text(workbook), {
    open(name, attributes, decode) {
      if (name === 'workbookPr') shared.from1904 ||= isTrue(attributes().date1904);
      if (name === 'calcPr') recalculates = isTrue(attributes().fullCalcOnLoad);
      if (name !== 'sheet') return;
      const [, id = ''] = Object.entries(attributes()).find(([key]) => key.endsWith(':id')) ?? [];
      const path = paths.get(id);
      if (!path) return;
      let computed: boolean | undefined;
      const uncomputed = (): boolean =>
        recalculates && !(computed ??= hasComputedFormula(archive.text(path)));
      sheets.set(path.toLowerCase(), {
        name: decode(attributes().name ?? ''),
        hidden: /hidden/i.test(attributes().state ?? ''),
        from1904: shared.from1904,
        rows: (width) => readRows(archive.text(path), shared, width, uncomputed),
      });
    },
  });
  return [...sheets.values()];
}
