import type { Action } from '../ui/hooks.js';
import { Button, Problem } from '../ui/layout.js';

interface Props {
  /** The id of the form that it submits. */
  form: string;
  forecasting: Action;
  /** Whether there is no answer for the present export and settings. */
  isDue: boolean;
  stale?: string;
  problem: string;
}

/** The button Forecast with its errors. It stays in view for as long as there is a reason to press it. */
export function ActionBar({ form, forecasting: { busy, stop }, isDue, stale, problem }: Props) {
  return (
    <div class={`card action-bar ${isDue || busy || problem ? 'due' : ''}`}>
      <Problem>{problem}</Problem>
      {busy && <progress aria-label="Forecasting" />}
      <div class="actions">
        <button class="primary" form={form}>
          Forecast
        </button>
        {busy && <Button onClick={stop}>Stop</Button>}
        <span class="hint" role="status">
          {busy ? 'Learning the demand of each market…' : stale}
        </span>
      </div>
    </div>
  );
}
