/* The stages speak of their options. Here those are settings, such as `fit.capacity`. */
import { ColumnsError } from '../../engine/files/bookings/columns-error.js';
import { InputError } from '../../engine/support/input-error.js';
import { optionIn, optionName, respell } from '../../engine/support/option-name.js';
import { type Stage, STAGE_NAMES, settingNames } from './settings.js';

export const inSettings = (message: string, stage: Stage): string =>
  respell(message, (name, value) => {
    const owner = [stage, ...STAGE_NAMES].find((each) => settingNames(each).includes(name));
    return optionName(owner ? `${owner}.${name}` : name, value);
  });

/** For `catch`. An error in an option is laid at its setting, and one in a file stays there. */
export const atSettings =
  (stage: Stage, settingsSource: string) =>
  (error: unknown): never => {
    if (!(error instanceof InputError)) throw error;
    const ofOption =
      error instanceof ColumnsError || error.issues.every(({ field, option }) => field === option);
    const atOption = ofOption && error.issues.every(({ option }) => option !== undefined);
    const issues = error.issues.map((issue) => ({
      ...issue,
      ...(atOption && { field: `${stage}.${issue.option}` }),
      message: inSettings(issue.message, stage),
    }));
    throw new InputError(issues, atOption ? settingsSource : error.source);
  };

export interface Messages {
  /** What may make the answer wrong, and calls for a setting. */
  warnings: string[];
  /** What was assumed or left out, and needs nothing. */
  notices: string[];
}

/** An answer means little on guessed seats, or with nothing on sale. The other guesses are sound defaults. */
const callsForAction = (message: string): boolean =>
  message.startsWith('Warning') || ['capacity', 'asOf'].includes(optionIn(message) ?? '');

export function sortMessages(
  messages: readonly string[],
  stage: Stage,
  isWarning: (message: string) => boolean = callsForAction,
): Messages {
  const spelled = (some: string[]): string[] =>
    [...new Set(some)].map((message) =>
      inSettings(message, stage).replace(/^Warning: (.)/, (_, first: string) => first.toUpperCase()),
    );
  return {
    warnings: spelled(messages.filter(isWarning)),
    notices: spelled(messages.filter((message) => !isWarning(message))),
  };
}

export const joinMessages = (all: readonly Messages[], say: (text: string) => string): Messages => ({
  warnings: [...new Set(all.flatMap(({ warnings }) => warnings))].map(say),
  notices: [...new Set(all.flatMap(({ notices }) => notices))].map(say),
});
