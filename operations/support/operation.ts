import { z } from 'zod';
import { InputError } from '../../engine/support/input-error.js';
import { parseWith } from '../../engine/support/parse.js';
import type { Context } from './context.js';
import type { InputDeclarations, InputsOf } from './inputs.js';

export type OptionShape = Record<string, z.ZodType>;
export type OptionsOf<Shape extends OptionShape> = z.output<z.ZodObject<Shape>>;

/** Something that a user can ask for. The command line, the library and HTTP are each made from this. */
export interface Operation<
  Inputs extends InputDeclarations = InputDeclarations,
  Shape extends OptionShape = OptionShape,
  Result = unknown,
  Answer extends object = object,
> {
  readonly summary: string;
  /** The files and markets that it works on. Each front reads them in its own way. */
  readonly inputs: Inputs;
  /** Each made by `option`. They are the flags, the library's options and the parts of the form. */
  readonly options: Shape;
  /** Describes the answer in OpenAPI. */
  readonly answerSchema: z.ZodObject;
  /** Calls `checkCost` as soon as it knows the size of the work. */
  run(inputs: InputsOf<Inputs>, options: OptionsOf<Shape>, context: Context): Promise<Result>;
  /** The plain data that the library returns and HTTP sends. A command may print more of the result. */
  answerOf(result: Result, options: OptionsOf<Shape>): Answer;
}

/** Infers the types of the inputs, the options and the result. */
export const defineOperation = <
  const Inputs extends InputDeclarations,
  Shape extends OptionShape,
  Result,
  Answer extends object,
>(
  operation: Operation<Inputs, Shape, Result, Answer>,
): Operation<Inputs, Shape, Result, Answer> => operation;

/** Checks options and fills in their defaults. Each issue carries the name of its option. */
export function parseOptions<Shape extends OptionShape>(shape: Shape, given: unknown): OptionsOf<Shape> {
  try {
    return parseWith(z.strictObject(shape), given);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.issues.map((issue) => (issue.field ? { ...issue, option: issue.field.split(/[.[]/)[0] } : issue)),
    );
  }
}
