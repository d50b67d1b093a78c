import { InputError } from '../../support/input-error.js';
import type { ColumnOption } from '../../files/bookings/column-options.js';

/** Options that a preview proposes. One that is there as undefined is taken away. */
export type Remedy = Partial<Record<ColumnOption | 'from' | 'asOf' | 'until' | 'sheet', string>> & {
  pricePer?: 'row';
  wide?: boolean;
  keepLate?: true;
  schedule?: 'infer';
  availability?: 'infer';
};

/** A notice that calls for action, with the options that would settle it. */
export interface Suspicion {
  notice: string;
  remedy?: Remedy;
  /** What a preview says of the remedy, where that is not plain to see. */
  reason?: string;
}

/** An error that other options would avoid. */
export class Refusal extends InputError {
  constructor(
    issues: ConstructorParameters<typeof InputError>[0],
    source: string | undefined,
    readonly remedy?: Remedy,
  ) {
    super(issues, source);
  }
}
