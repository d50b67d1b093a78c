/* A workbook's files may have any names. They are found through its relationships (ECMA-376, part 2). */
import type { Archive } from './archive.js';
import { readXml } from './xml.js';

export interface Part {
  id: string;
  /** Such as "worksheet" or "styles". */
  kind: string;
  path: string;
}

/** The files that the one at `from` refers to. With '', those of the archive as a whole. */
export function relatedParts(archive: Archive, from: string): Part[] {
  const listing = from.replace(/[^/]*$/, (name) => `_rels/${name}.rels`);
  const parts: Part[] = [];
  if (!archive.has(listing)) return parts;
  readXml(archive.text(listing), {
    open(name, attributes, decode) {
      if (name !== 'Relationship') return;
      const { Id: id = '', Type: type = '', Target: target = '', TargetMode: mode } = attributes();
      if (mode === 'External') return;
      const escaped = new URL(decode(target), `file:///${from}`).pathname.slice(1);
      const path = archive.has(escaped) ? escaped : decodeURIComponent(escaped);
      if (archive.has(path)) parts.push({ id, kind: type.slice(type.lastIndexOf('/') + 1), path });
    },
  });
  return parts;
}

export const workbookPath = (archive: Archive): string =>
  relatedParts(archive, '').find(({ kind }) => kind === 'officeDocument')?.path ?? 'xl/workbook.xml';
