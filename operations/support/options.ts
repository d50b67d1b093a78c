import { z } from 'zod';
import { DATE_ORDERS } from '../../engine/files/dates.js';
import { parseDocument } from '../../engine/files/document.js';
import { DECIMAL_MARKS } from '../../engine/files/numbers.js';
import { type EstimatorChoice, moduleLabel, namesModule } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import { parseEstimator } from '../../engine/parts/table.js';
import { oneOf } from '../../engine/support/parse.js';

interface Wording {
  /** What the help calls the value: `n` gives `--train <n>`. A boolean has none. */
  value?: string;
  /** A list that is given by repeating the flag or the part. Other lists are separated by commas. */
  repeated?: boolean;
}

const wordings = new WeakMap<z.ZodType, Wording>();

/** Declares an option. Call it last, after `.optional()` or `.default()`. */
export function option<Schema extends z.ZodType>(
  schema: Schema,
  description: string,
  wording: Wording = {},
): Schema {
  const described = schema.describe(description);
  wordings.set(described, wording);
  return described;
}

export const wordingOf = (schema: z.ZodType): Wording => wordings.get(schema) ?? {};

/** The schema of the value as it is given, beneath its default and its transformations. */
export function givenType(schema: z.core.$ZodType): z.core.$ZodType {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return givenType(schema.unwrap());
  return schema instanceof z.ZodPipe ? givenType(schema.in) : schema;
}

/** A text that is not of the type stays as it is, for the schema to refuse. */
function fromText(schema: z.core.$ZodType, text: string): unknown {
  const type = givenType(schema);
  if (type instanceof z.ZodNumber)
    return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : text;
  if (type instanceof z.ZodBoolean) return z.stringbool().safeParse(text).data ?? text;
  return type instanceof z.ZodArray ? text.split(',').map((part) => fromText(type.element, part)) : text;
}

/** The value that the texts of a flag, or of a form's part, stand for. */
export function valueOfTexts(schema: z.ZodType, texts: readonly string[]): unknown {
  const type = givenType(schema);
  return type instanceof z.ZodArray && wordingOf(schema).repeated
    ? texts.map((text) => fromText(type.element, text))
    : fromText(schema, texts.at(-1)!);
}

/** The options that settle how a table is spelled, where the file itself leaves that open. */
export const SPELLING_OPTIONS = {
  dates: option(oneOf('order of dates', DATE_ORDERS).optional(), 'how to read 03/04/2026', {
    value: 'order',
  }),
  decimal: option(oneOf('decimal mark', DECIMAL_MARKS).optional(), 'how to read 1,234 and 1.234', {
    value: 'mark',
  }),
};

/** An estimator as it is given. `chooseEstimator` checks it, since the user may have added their own. */
export const givenEstimator = z.union([z.string().trim().max(2000), z.looseObject({ type: z.string() })]);

export const ESTIMATOR_HELP = "a name, or options as in a study: '{type: pf, particles: 5000}'";

export const ESTIMATOR_OPTION = option(givenEstimator.default('ukf'), ESTIMATOR_HELP, { value: 'estimator' });

/** A text is a name, or an object in JSON or YAML. */
export const readEstimator = async (given: z.output<typeof givenEstimator>): Promise<unknown> =>
  typeof given === 'string' && /^\s*[{"]|:\s/.test(given)
    ? parseDocument(new TextEncoder().encode(given), 'estimator')
    : given;

export async function chooseEstimator(
  given: z.output<typeof givenEstimator>,
  parts: Parts,
): Promise<EstimatorChoice> {
  const choice = parseEstimator(await readEstimator(given), parts);
  return choice.label === choice.type && namesModule(choice.type)
    ? { ...choice, label: moduleLabel(choice.type) }
    : choice;
}
