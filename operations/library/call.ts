import { z } from 'zod';
import type { Market } from '../../engine/model/market-fields.js';
import { parseMarket } from '../../engine/model/market.js';
import { type OwnParts, withOwnParts } from '../../engine/parts/own-parts.js';
import { InputError } from '../../engine/support/input-error.js';
import { resolveMarket } from '../../experiments/markets.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { type Context, createContext } from '../support/context.js';
import {
  type GivenFile,
  type GivenMarkets,
  type InputDeclarations,
  type InputsOf,
  namedMarkets,
  sharedMarket,
} from '../support/inputs.js';
import { type Operation, type OptionShape, type OptionsOf, parseOptions } from '../support/operation.js';

/** A file's contents. A stream can be read once. */
export type FileContents = string | Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array>;

/** What every function of the library takes beside its own options. */
export interface CallOptions extends OwnParts {
  /** Stops the work: the call then throws the signal's reason. */
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
  /** Is told what was assumed or left out. */
  onNotice?(notice: string): void;
}

/** The options of an operation as a caller gives them. */
export type GivenOptions<Of extends { options: OptionShape }> = z.input<z.ZodObject<Of['options']>> &
  CallOptions;

const callback = <Callback>() =>
  z.custom<Callback>((value) => typeof value === 'function', 'must be a function').optional();
const table = <Name extends keyof OwnParts>() =>
  z
    .custom<OwnParts[Name]>((value) => typeof value === 'object' && value !== null, 'must be an object')
    .optional();

export const CALL_OPTIONS = {
  signal: z
    .custom<AbortSignal>(
      (value) => typeof Object(value).throwIfAborted === 'function',
      'must be an AbortSignal',
    )
    .optional(),
  onProgress: callback<CallOptions['onProgress']>(),
  onNotice: callback<CallOptions['onNotice']>(),
  estimators: table<'estimators'>(),
  controls: table<'controls'>(),
  policies: table<'policies'>(),
  models: table<'models'>(),
};

/**
 * A checked copy of a market, or of the built-in one of that name.
 *
 * @example
 * const larger = { ...loadMarket('domestic'), capacity: 150 };
 */
export const loadMarket = (market: string | Market): Market => parseMarket(resolveMarket(market));

/** One market that all of a history's share, or a list with one for each. */
export const givenMarkets = (given: string | Market | readonly (string | Market)[]): GivenMarkets =>
  Array.isArray(given)
    ? namedMarkets(given.map(loadMarket))
    : sharedMarket(loadMarket(given as string | Market));

async function* blobPieces(blob: Blob): AsyncGenerator<Uint8Array> {
  yield new Uint8Array(await blob.arrayBuffer());
}

async function* checkedPieces(pieces: AsyncIterable<unknown>, source: string): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) {
    if (!(piece instanceof Uint8Array)) throw new InputError('must be a stream of bytes', source);
    yield piece;
  }
}

/** `source` is the argument's name. */
export function givenFile(contents: FileContents, source: string): GivenFile {
  if (typeof contents === 'string') return { bytes: new TextEncoder().encode(contents), source };
  if (ArrayBuffer.isView(contents))
    return { bytes: new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength), source };
  if (contents instanceof ArrayBuffer) return { bytes: new Uint8Array(contents), source };
  if (contents instanceof Blob) return { bytes: blobPieces(contents), source };
  if (Symbol.asyncIterator in Object(contents)) return { bytes: checkedPieces(contents, source), source };
  throw new InputError([{ field: source, message: "must be a file's contents, as text or bytes" }]);
}

/** Checks a caller's options, and parts those of the operation from those that make its context. */
export function openCall<Shape extends OptionShape>(
  shape: Shape,
  given: unknown,
): { options: OptionsOf<Shape>; context: Context } {
  const checked = parseOptions({ ...CALL_OPTIONS, ...shape }, given) as OptionsOf<Shape> & CallOptions;
  const own: CallOptions = Object.fromEntries(Object.entries(checked).filter(([name]) => !(name in shape)));
  own.signal?.throwIfAborted();
  return {
    options: checked,
    context: createContext({ ...own, backend: createWasmBackend(), parts: withOwnParts(own) }),
  };
}

/** Runs an operation for a caller of the library. */
export async function call<
  Inputs extends InputDeclarations,
  Shape extends OptionShape,
  Result,
  Answer extends object,
>(
  operation: Operation<Inputs, Shape, Result, Answer>,
  inputs: InputsOf<Inputs>,
  given: unknown,
): Promise<Answer> {
  const { options, context } = openCall(operation.options, given);
  return operation.answerOf(await operation.run(inputs, options, context), options);
}

/** Takes out an option that the operation's schema does not have. */
export function takeOption(given: unknown, name: string): [value: unknown, rest: unknown] {
  if (typeof given !== 'object' || given === null || !(name in given)) return [undefined, given];
  const { [name]: value, ...rest } = given as Record<string, unknown>;
  return [value, rest];
}

/** Takes a file out of the options, where the library has no argument for it. */
export function takeFile(given: unknown, name: string): [file: GivenFile | undefined, rest: unknown] {
  const [contents, rest] = takeOption(given, name);
  return [contents === undefined ? undefined : givenFile(contents as FileContents, name), rest];
}
