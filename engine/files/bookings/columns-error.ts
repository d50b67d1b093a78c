import { InputError, type InputIssue } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import type { ProposedColumns } from './column-options.js';

/**
 * Headings fit to be pasted into a shell. Punctuation does not count in a heading, so "Flight date" is named as
 * Flight_date, and nothing in a file's header can become a command.
 */
export const plainWord = (headings: string): string =>
  headings
    .slice(0, 400)
    .replaceAll(/[^\p{L}\p{M}\p{N},._€£¥₹]+/gu, '_')
    .replaceAll(/(?<=.)_+(?=,|$)/g, '');

/** Names an option in a message, with the headings to give it. */
export const columnOption = (option: string, headings: string): string =>
  optionName(option, plainWord(headings));

export const describeProposal = (proposed: ProposedColumns): string =>
  Object.entries(proposed)
    .map(([option, headings]) => columnOption(option, String(headings)))
    .join(' ');

/** A list of bookings lacks a column that was asked for. `proposed` has the options of `import` that would read it. */
export class ColumnsError extends InputError {
  constructor(
    readonly complaint: string,
    readonly proposed: ProposedColumns,
    source?: string,
    option?: InputIssue['option'],
  ) {
    const advice =
      Object.keys(proposed).length > 0 ? ` Its columns suggest ${describeProposal(proposed)}` : '';
    super([{ field: '', message: complaint + advice, option }], source);
  }
}
