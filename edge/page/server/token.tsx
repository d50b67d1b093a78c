import { useRef, useState } from 'hono/jsx/dom';
import { Field } from '../ui/field.js';
import { useTask } from '../ui/hooks.js';
import { Problem } from '../ui/layout.js';

const KEY = 'fareloop-token';
const events = new EventTarget();

/** Kept for this tab alone. */
export const storedToken = (): string | null => sessionStorage.getItem(KEY);

/** Settles when the user has given a token. Requests that are refused together share one question. */
export function askForToken(): Promise<unknown> {
  events.dispatchEvent(new Event('needed'));
  return new Promise((resolve) => events.addEventListener('given', resolve, { once: true }));
}

/** A dialog, so that a half-filled form stays as it is. */
export function TokenDialog() {
  const dialog = useRef<HTMLDialogElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const [wasRefused, setRefused] = useState(false);

  function open(): void {
    setRefused(storedToken() !== null);
    if (!dialog.current!.open) dialog.current!.showModal();
  }
  useTask((signal) => events.addEventListener('needed', open, { signal }), []);

  function take(): void {
    const { value, validity } = input.current!;
    if (!validity.valid) return open();
    sessionStorage.setItem(KEY, value.trim());
    input.current!.value = '';
    events.dispatchEvent(new Event('given'));
  }

  return (
    <dialog ref={dialog} aria-label="Token" onClose={take}>
      <form method="dialog">
        <h2>This server needs its token</h2>
        <Problem>{wasRefused && 'That token was not accepted.'}</Problem>
        <Field
          label="Token"
          hint="The value of FARELOOP_TOKEN. It is kept until you close this tab."
          control={(ties) => (
            <input
              {...ties}
              ref={input}
              type="password"
              required
              pattern="\s*[!-~]+\s*"
              autocomplete="current-password"
            />
          )}
        />
        <button class="primary">Continue</button>
      </form>
    </dialog>
  );
}
