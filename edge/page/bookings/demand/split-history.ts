import { splitRecords } from '../../../../engine/files/records.js';

const lineOf = (fields: readonly string[]): string =>
  fields.map((text) => `"${text.replaceAll('"', '""')}"`).join(',');

/** A history for each market of one that `import` wrote, whose first column is the market. */
export function splitHistory(history: string): Map<string, string> {
  const lines = new Map<string, string[]>();
  let header: string | undefined;
  splitRecords(history, ',', (fields) => {
    const line = lineOf(fields);
    if (header === undefined) header = line;
    else if (lines.has(fields[0])) lines.get(fields[0])!.push(line);
    else lines.set(fields[0], [header, line]);
  });
  return new Map([...lines].map(([name, own]) => [name, `${own.join('\n')}\n`]));
}
