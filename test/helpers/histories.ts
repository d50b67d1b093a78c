import { crc32, deflateRawSync } from 'node:zlib';
import { readFileSync } from 'node:fs';
import type { Departure } from '../../engine/files/history/history.js';
import { toVector } from '../../engine/model/block.js';
import { HybridModel } from '../../engine/model/demand/hybrid.js';
import type { Market } from '../../engine/model/market-fields.js';
import { deriveLowest } from '../../engine/model/observation.js';
import { Random, randomKey } from '../../kernels/random.js';
import { fromRoot } from './command.js';

export const smallCsv = readFileSync(fromRoot('test/reference/small/history.csv'), 'utf8');
export const bytesOf = (text: string) => new TextEncoder().encode(text);
export const rowsOf = (csv: string) =>
  csv
    .trim()
    .split('\n')
    .map((line) => line.trim().split(','));
export const csvOf = (rows: unknown[][], delimiter = ',') =>
  `${rows.map((row) => row.join(delimiter)).join('\n')}\n`;

export function poisson(mean: number, random: Random) {
  let count = 0;
  for (let time = random.exponential(); time < mean; time += random.exponential()) count++;
  return count;
}

interface Course {
  length: number;
  seed?: number;
  /** Whether a random number of the cheapest classes is closed in each slice. */
  closures?: boolean;
  /** A factor on a cell's expected bookings. */
  factor?(day: number, cell: number, random: Random): number;
}

/** Poisson bookings around a market's constant demand, drawn without the simulator. */
export function drawHistory(
  market: Market,
  { length, seed = 1, closures, factor = () => 1 }: Course,
): Departure[] {
  const model = new HybridModel(market);
  const random = new Random(randomKey('drawn history', seed));
  return Array.from({ length }, (_, day) => {
    const offered = market.demand.volume.map(() =>
      closures ? Math.ceil(random.uniform() * model.classes) : model.classes,
    );
    const open = Float64Array.from(
      offered.flatMap((count) => market.classes.map((_class, index) => +(index < count))),
    );
    const availability = { open, lowest: open.slice() };
    const expected = open.slice();
    deriveLowest(availability, model.classes);
    model.expect(toVector(market.demand), availability, expected);
    const bookings = expected.map((mean, cell) => poisson(mean * factor(day, cell, random), random));
    return { label: String(day + 1), day, bookings, ...availability };
  });
}

/** A zip of files. `statedSize` replaces each file's size in the directory. */
function zip(files: Record<string, string>, statedSize?: number) {
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const [entries, directory]: Buffer[][] = [[], []];
  for (const [name, text] of Object.entries(files)) {
    const data = Buffer.from(text);
    const packed = deflateRawSync(data);
    const describe = (size: number) => words(8 << 16, 0, crc32(data), packed.length, size, name.length);
    const offset = Buffer.concat(entries).length;
    directory.push(
      words(0x02014b50, 0x140014),
      describe(statedSize ?? data.length),
      Buffer.alloc(10),
      words(offset),
      Buffer.from(name),
    );
    entries.push(words(0x04034b50), Buffer.of(20, 0), describe(data.length), Buffer.from(name), packed);
  }
  const [body, listing] = [entries, directory].map((parts) => Buffer.concat(parts));
  const end = words(0x06054b50, 0, Object.keys(files).length * 0x10001, listing.length, body.length);
  return Buffer.concat([body, listing, end, Buffer.alloc(2)]);
}

function cellXml(text: string, reference: string) {
  const serial = /^\d{4}-\d\d-\d\d$/.test(text) && (Date.parse(text) - Date.UTC(1899, 11, 30)) / 86_400_000;
  if (serial) return `<c r="${reference}" s="1"><v>${serial}</v></c>`;
  // Whatever else a cell may be, a test spells out: its attributes, > and its contents.
  if (text.includes('>')) return `<c r="${reference}" ${text}</c>`;
  if (/^[\d.]+$/.test(text)) return `<c r="${reference}"><v>${text}</v></c>`;
  return `<c r="${reference}" t="inlineStr"><is><t>${text}</t></is></c>`;
}

/** An .xlsx file, with numbers and dates stored as a spreadsheet stores them. */
export function workbookOf(sheets: Record<string, string[][]>, statedSize?: number) {
  const office = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const names = Object.keys(sheets);
  const rowXml = (row: string[], at: number) =>
    `<row r="${at + 1}">${row.map((text, column) => cellXml(text, `${'ABCDEFGH'[column]}${at + 1}`)).join('')}</row>`;
  const links = names.map(
    (_, at) => `<Relationship Id="s${at}" Type="${office}/worksheet" Target="${at}.xml"/>`,
  );
  const listed = names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`);
  const files = {
    'xl/workbook.xml': `<workbook xmlns:r="${office}"><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}<Relationship Id="t" Type="${office}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zip(files, statedSize);
}
