import type { PropsWithChildren } from 'hono/jsx/dom';
import { LONG_SECONDS } from '../../../experiments/duration.js';

import { duration, fileSize, whole } from '../ui/format.js';
import { Figures, Notice, Problem } from '../ui/layout.js';
import type { Size } from './submit.js';

const LONG = 'This is a long study. It can be cancelled and resumed, and shows results as it goes.';
const NEEDS_MACHINE = 'This study is too large for the server itself. An attached machine will compute it.';

/** A study's size and its buttons, which stay in view. */
export function Launch({ size, problem, children }: PropsWithChildren<{ size?: Size; problem: string }>) {
  const figures = {
    Simulations: size ? whole(size.simulations) : '–',
    'Time on one core': size ? `about ${duration(size.seconds)}` : '–',
    'Memory for each': size ? fileSize(size.largest.bytes) : '–',
  };
  return (
    <aside class="card launch" aria-live="polite">
      <h2>Size</h2>
      <Figures of={figures} />
      <Problem>{problem}</Problem>
      {size && size.seconds >= LONG_SECONDS && <Notice>{LONG}</Notice>}
      {size?.needsMachine && <Notice>{NEEDS_MACHINE}</Notice>}
      <div class="actions">{children}</div>
    </aside>
  );
}
