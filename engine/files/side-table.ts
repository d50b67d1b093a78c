import { InputError } from '../support/input-error.js';
import { unknownName } from '../support/parse.js';
import type { Bytes } from './decode.js';
import { findHeader, positionOf, positionsOf, shownNames } from './header.js';
import { readTable } from './read-table.js';
import type { Table, TableOptions } from './table.js';

/** Each column's name, or its name followed by other headings that mean the same. */
type Names = readonly (string | readonly string[])[];

/** Reads a table with fixed headings, such as a schedule, as people save it. Its columns go by their names. */
export function readSideTable(
  bytes: Bytes,
  { required, optional = [] }: { required: Names; optional?: Names },
  options: TableOptions = {},
): Promise<Table> {
  const { source } = options;
  const [needed, others] = [required, optional].map((names) => names.map((name) => [name].flat()));
  const headingIn = (record: readonly string[], headings: string[]): string | undefined =>
    headings.find((heading) => positionsOf(heading, record).length > 0);
  const missingIn = (record: readonly string[]): string[] =>
    needed.filter((headings) => !headingIn(record, headings)).map(([name]) => name);
  return readTable(
    bytes,
    (readings) => {
      const { record, missing, ...place } = findHeader(readings, missingIn, source);
      if (missing.length > 0)
        throw new InputError(
          `needs a header row with ${needed.map(([name]) => name).join(', ')}: ${unknownName('column', missing[0], shownNames(record))}`,
          source,
        );
      const columns = [...needed, ...others].flatMap((headings) => {
        const heading = headingIn(record, headings);
        return heading ? [[headings[0], { position: positionOf(heading, record, source)! }] as const] : [];
      });
      return { ...place, columns: new Map(columns) };
    },
    options,
  );
}
