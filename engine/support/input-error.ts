import { optionIn, optionName } from './option-name.js';

/**
 * One thing that is wrong with an input.
 *
 * @example
 * for (const { field, message } of error.issues) console.error(field, message);
 */
export interface InputIssue {
  /** A path such as `markets[0].classes[2].fare`; empty for the input as a whole. */
  field: string;
  message: string;
  /** The option that is wrong, or that would settle the matter, by its name in the library. */
  option?: string;
}

const SHOWN_ISSUES = 8;

function withOption(issue: InputIssue): InputIssue {
  const option = issue.option ?? optionIn(issue.message);
  return option === undefined ? issue : { ...issue, option };
}

/** An option's own field is shown as the option, which each front then spells in its way. */
const shownField = ({ field, option }: InputIssue): string =>
  option !== undefined && field.split(/[.[]/, 1)[0] === option ? optionName(option) : field;

/**
 * Input that the user has to correct. Its message is complete without a stack trace, and `issues` has the same field
 * by field.
 *
 * @example
 * try {
 *   await estimate(history, 'domestic');
 * } catch (error) {
 *   if (error instanceof InputError && error.issues[0].option === 'dates') askForTheOrderOfDates();
 * }
 */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly issues: readonly InputIssue[];

  /** @param source The file or argument that the issues are in. */
  constructor(
    issues: string | readonly InputIssue[],
    readonly source?: string,
  ) {
    const list = typeof issues === 'string' ? [{ field: '', message: issues }] : issues;
    const lines = list
      .slice(0, SHOWN_ISSUES)
      .map((issue) => [source, shownField(issue), issue.message].filter(Boolean).join(': '));
    if (list.length > SHOWN_ISSUES) lines.push(`and ${list.length - SHOWN_ISSUES} more`);
    super(lines.join('\n'));
    this.issues = list.map(withOption);
  }
}

/** An error in the value of one option. */
export const optionError = (option: string, message: string): InputError =>
  new InputError([{ field: option, message, option }]);
