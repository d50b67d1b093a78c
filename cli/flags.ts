import { type Command, Option } from 'commander';
import { z } from 'zod';
import { type OptionShape, type OptionsOf, parseOptions } from '../operations/support/operation.js';
import { givenType, valueOfTexts, wordingOf } from '../operations/support/options.js';
import { flagName } from './output.js';

function flagOf(name: string, schema: z.ZodType): Option {
  const type = givenType(schema);
  const preset: unknown = schema instanceof z.ZodDefault ? schema.def.defaultValue : undefined;
  if (type instanceof z.ZodBoolean)
    return new Option(flagName(name, preset ? 'false' : undefined), schema.description);
  const { value = 'value', repeated } = wordingOf(schema);
  const flag = new Option(`${flagName(name)} <${value}>`, schema.description);
  // For the help alone: the schema does the checking.
  if (type instanceof z.ZodEnum) flag.argChoices = type.options.map(String);
  if (repeated) flag.argParser((text, earlier: string[] = []) => [...earlier, text]);
  else if (preset !== undefined) flag.default(preset);
  return flag.makeOptionMandatory(!schema.safeParse(undefined).success);
}

/** Gives a command a flag for each of an operation's options, but for those that it handles in a way of its own. */
export function addFlags(command: Command, shape: OptionShape, except: readonly string[] = []): Command {
  for (const [name, schema] of Object.entries(shape))
    if (!except.includes(name)) command.addOption(flagOf(name, schema));
  return command;
}

/** The checked options of a command that has been parsed. `own` has the values of those that it handles itself. */
export function readFlags<Shape extends OptionShape>(
  command: Command,
  shape: Shape,
  own: Partial<Record<keyof Shape, unknown>> = {},
): OptionsOf<Shape> {
  const typed = Object.entries(shape)
    .filter(([name]) => !(name in own) && command.getOptionValueSource(name) === 'cli')
    .map(([name, schema]) => {
      const given = command.getOptionValue(name) as boolean | string | string[];
      return [name, typeof given === 'boolean' ? given : valueOfTexts(schema, [given].flat())];
    });
  return parseOptions(shape, { ...Object.fromEntries(typed), ...own });
}
