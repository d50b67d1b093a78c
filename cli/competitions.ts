import { dirname, isAbsolute, join, normalize, parse } from 'node:path';
import { parseDocument } from '../engine/files/document.js';
import { isPassengerSim } from '../engine/files/passengersim/fields.js';
import { type OpenIncluded, withIncluded } from '../engine/files/passengersim/include.js';
import type { CompetitionFile } from '../engine/model/competition/fields.js';
import { LIMITS } from '../engine/support/limits.js';
import { isRecord } from '../engine/support/record.js';
import { parseCompetition } from '../experiments/competition/competitions.js';
import { readInput } from './files.js';

const openIncluded: OpenIncluded = async (name, from) => {
  const source = isAbsolute(name) ? normalize(name) : join(dirname(from), name);
  return { source, document: await parseDocument(await readInput(source, LIMITS.documentBytes), source) };
};

/** A document that stands in the file `source`, with the files that it includes read in. */
export const withIncludedFiles = async (document: unknown, source: string): Promise<unknown> =>
  isPassengerSim(document) ? withIncluded(document, normalize(source), openIncluded) : document;

/** PassengerSim's files take their `scenario` from what they include, so each goes by the name of its file instead. */
export async function competitionOfFile(document: unknown, source: string): Promise<CompetitionFile> {
  const { name } = parse(source);
  const whole = await withIncludedFiles(document, source);
  if (!isRecord(whole)) return parseCompetition(whole, source);
  return parseCompetition(
    isPassengerSim(document) ? { ...whole, scenario: name } : { name, ...whole },
    source,
  );
}
