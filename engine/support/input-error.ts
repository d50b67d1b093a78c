export interface InputIssue {
  /** A path such as `markets[0].classes[2].fare`; empty for the input as a whole. */
  field: string;
  message: string;
}

const SHOWN_ISSUES = 8;

/** Input that the user has to correct. Its message is complete without a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly issues: readonly InputIssue[];

  constructor(issues: string | readonly InputIssue[], source?: string) {
    const list = typeof issues === 'string' ? [{ field: '', message: issues }] : issues;
    const lines = list
      .slice(0, SHOWN_ISSUES)
      .map(({ field, message }) => [source, field, message].filter(Boolean).join(': '));
    if (list.length > SHOWN_ISSUES) lines.push(`and ${list.length - SHOWN_ISSUES} more`);
    super(lines.join('\n'));
    this.issues = list;
  }
}
