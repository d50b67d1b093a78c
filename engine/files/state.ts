import { z } from 'zod';
import type { SavedEstimator } from '../inference/estimator.js';
import type { Market } from '../model/market-fields.js';
import { type EstimatorChoice, namesModule } from '../parts/choice.js';
import type { Parts } from '../parts/parts.js';
import { parseEstimator } from '../parts/table.js';
import { InputError } from '../support/input-error.js';
import { optionName } from '../support/option-name.js';
import { parseWith } from '../support/parse.js';
import { type Bytes, filledLines } from './decode.js';

/*
 * A saved state is JSON Lines: a header, then a line for each market. No string has to hold a whole network,
 * and each thread parses only the lines of its own markets.
 */

const FORMAT = 'fareloop state';
const FORMAT_VERSION = 1;
/** Below the longest string that JavaScript holds. */
const LONGEST_LINE = 500e6;
const CHUNK = 1 << 13;

const versionSchema = z.object({ format: z.literal(FORMAT), formatVersion: z.int().min(1) });
const headerSchema = z.object({ estimator: z.looseObject({}), markets: z.array(z.string()).min(1) });
const counts = z.array(z.number().min(0));
/** A departure that was on sale, with the cells of its ended slices. */
const onSaleSchema = z.object({
  label: z.string(),
  day: z.int(),
  endedSlices: z.int().min(1),
  bookings: counts,
  open: counts,
  lowest: counts,
  allBookings: counts.optional(),
  cancellations: counts.optional(),
  fares: z.array(z.number().nullable()).optional(),
});
const lineSchema = z.object({
  classes: z.array(z.string()),
  sliceEdges: z.array(z.number()),
  referenceFare: z.number(),
  /** Those that had flown. */
  departures: z.int().min(0),
  last: z.object({ label: z.string(), day: z.int() }),
  /** The estimator's own: little-endian float64, in base 64. */
  arrays: z.record(z.string(), z.string()),
  /** What is followed beside the estimator, packed in the same way. */
  followed: z.record(z.string(), z.string()).default({}),
  onSale: z.array(onSaleSchema).default([]),
});

/** How far an estimator has come in one market. */
export type Progress = Pick<z.output<typeof lineSchema>, 'departures' | 'last'>;

export type SavedOnSale = z.output<typeof onSaleSchema>;

/** One market as it stood after its last departure that had flown. */
export interface Line extends Progress {
  arrays: SavedEstimator;
  followed: SavedEstimator;
  onSale: SavedOnSale[];
}

export interface State {
  estimator: EstimatorChoice;
  /** By market; the one market of a history without a market column is named ''. */
  lines: Map<string, string>;
  /** The file that it was read from. */
  source?: string;
}

export const damaged = (cause: string, source?: string): InputError =>
  new InputError(`is damaged: ${cause}. Estimate from the whole history to save a new state`, source);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function pack(values: ArrayLike<number>): string {
  const bytes = new Uint8Array(Float64Array.from(values).buffer);
  let binary = '';
  for (let at = 0; at < bytes.length; at += CHUNK)
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}

function unpack(text: string): Float64Array | null {
  try {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    return new Float64Array(bytes.buffer);
  } catch {
    return null;
  }
}

/** What gives the saved numbers their meaning. */
const shapeOf = ({ classes, sliceEdges, referenceFare }: Market) => ({
  classes: classes.map(({ name }) => name),
  sliceEdges,
  referenceFare,
});

const packAll = (arrays: SavedEstimator): Record<string, string> =>
  Object.fromEntries(Object.entries(arrays).map(([name, values]) => [name, pack(values)]));

export function writeLine(market: Market, { arrays, followed, ...rest }: Line): string {
  if (Object.values(arrays).reduce((sum, { length }) => sum + 11 * length, 0) > LONGEST_LINE)
    throw new InputError(
      `this estimator's state is larger than the ${LONGEST_LINE / 1e6} MB that can be saved for a market`,
    );
  return JSON.stringify({
    ...shapeOf(market),
    ...rest,
    arrays: packAll(arrays),
    followed: packAll(followed),
  });
}

export function readLine(line: string, market: Market, source?: string): Line {
  const { data } = lineSchema.safeParse(parseJson(line));
  if (!data) throw damaged("a market's line cannot be read", source);
  for (const [field, value] of Object.entries(shapeOf(market))) {
    const [then, now] = [data[field as keyof typeof data], value].map((entry) => JSON.stringify(entry));
    if (then !== now)
      throw new InputError(
        `was saved for a market with ${field} ${then}, but ${market.name} has ${now}`,
        source,
      );
  }
  function unpackAll(packed: Record<string, string>): SavedEstimator {
    const arrays = Object.entries(packed).map(([name, text]) => {
      const values = unpack(text);
      if (!values || values.some(Number.isNaN)) throw damaged(`its ${name} is not numbers`, source);
      return [name, values] as const;
    });
    return Object.fromEntries(arrays);
  }
  const { departures, last, onSale } = data;
  return { departures, last, onSale, arrays: unpackAll(data.arrays), followed: unpackAll(data.followed) };
}

/** Refuses arrays that do not fit `fresh`, which is what would be saved at the start. */
export function checkArrays(saved: SavedEstimator, fresh: SavedEstimator, source?: string): void {
  for (const [name, { length }] of Object.entries(fresh)) {
    if (name in saved ? saved[name].length !== length : !name.endsWith('?'))
      throw damaged(`its ${name} is not ${length} numbers`, source);
  }
}

export function* writeState({ estimator, lines }: State): Generator<string> {
  yield `${JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, estimator, markets: [...lines.keys()] })}\n`;
  for (const line of lines.values()) yield `${line}\n`;
}

function readHeader(line: string, source?: string): z.output<typeof headerSchema> {
  const header = parseJson(line);
  const version = versionSchema.safeParse(header).data?.formatVersion;
  if (version === undefined) throw new InputError('is not a state that estimate saved', source);
  if (version > FORMAT_VERSION) {
    const message = `was saved by a newer fareloop, in format version ${version}; this one reads up to version ${FORMAT_VERSION}. Update fareloop`;
    throw new InputError(message, source);
  }
  return parseWith(headerSchema, header, source);
}

/** A state is data: it never makes the command line load the module that it names. */
function savedChoice(estimator: Record<string, unknown>, source?: string, parts?: Parts): EstimatorChoice {
  const type = String(estimator.type);
  if (namesModule(type) && !parts?.estimators[type])
    throw new InputError(
      `was saved by the module "${type}"; name it again with ${optionName('estimator')}`,
      source,
    );
  return parseEstimator(estimator, parts);
}

export async function readState(bytes: Bytes, source?: string, parts?: Parts): Promise<State> {
  let header;
  const lines: string[] = [];
  for await (const line of filledLines(bytes, LONGEST_LINE, () => damaged('a line never ends', source))) {
    if (header) lines.push(line);
    else header = readHeader(line, source);
  }
  const { estimator, markets } = header ?? readHeader('', source);
  if (lines.length !== markets.length)
    throw damaged(`it holds ${lines.length} of its ${markets.length} markets`, source);
  return {
    estimator: savedChoice(estimator, source, parts),
    source,
    lines: new Map(markets.map((name, index) => [name, lines[index]])),
  };
}
