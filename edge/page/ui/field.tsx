import { type Child, type PropsWithChildren, useId, useState } from 'hono/jsx/dom';
import { useMark } from './issues.js';
import { type Notation, TEXT } from './notation.js';

export interface Labelled {
  label: string;
  /** The field as the server's errors name it. */
  path?: string;
  hint?: string;
}

/** What ties a control to its label, its error and its hint. */
interface Ties {
  id: string;
  'aria-describedby': string;
  'aria-invalid': 'true' | 'false';
}

export function Field({ label, path, hint, control }: Labelled & { control(ties: Ties): Child }) {
  const id = useId();
  const mark = useMark(path);
  return (
    <div class="field" data-path={path}>
      <label for={id}>{label}</label>
      {control({ id, 'aria-describedby': `${id}error ${id}hint`, 'aria-invalid': mark ? 'true' : 'false' })}
      <p class="error" id={`${id}error`}>
        {mark}
      </p>
      <p class="hint" id={`${id}hint`}>
        {hint}
      </p>
    </div>
  );
}

/** Takes the errors below its path that no field inside it does. */
export function Group({ label, path, hint, children }: PropsWithChildren<Labelled>) {
  const id = useId();
  const mark = useMark(path);
  return (
    <fieldset data-path={path} aria-describedby={id}>
      <legend>{label}</legend>
      <p class="hint">{hint}</p>
      {children}
      <p class="error" id={id}>
        {mark}
      </p>
    </fieldset>
  );
}

/** Hono leaves out an attribute that is `false`, so this one is given as a text. */
export const VERBATIM: object = { autocomplete: 'off', spellcheck: 'false' };

export const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;

interface TypedProps extends Labelled {
  value: unknown;
  /** An empty field is undefined. */
  onChange(value: unknown): void;
  notation?: Notation;
  /** What holds while the field is empty. An example belongs in the hint, where it cannot pass for a value. */
  fallback?: unknown;
}

/** Keeps the text as it was typed for as long as that stands for `value`. */
export function TypedField({ value, onChange, notation = TEXT, fallback, hint, ...labelled }: TypedProps) {
  const [typed, setTyped] = useState('');
  const read = (text: string): unknown => (text.trim() === '' ? undefined : notation.read(text.trim()));
  const isCurrent = JSON.stringify(read(typed) ?? null) === JSON.stringify(value ?? null);
  const text = isCurrent ? typed : value === undefined || value === null ? '' : notation.write(value);
  function type(event: Event): void {
    setTyped(valueOf(event));
    onChange(read(valueOf(event)));
  }
  return (
    <Field
      {...labelled}
      hint={(text.trim() && notation.remark?.(text.trim())) || hint}
      control={(ties) => (
        <input
          {...ties}
          value={text}
          placeholder={fallback === undefined ? undefined : String(fallback)}
          inputmode={notation.inputMode}
          {...VERBATIM}
          onInput={type}
        />
      )}
    />
  );
}

interface ChoiceProps<Choice> extends Labelled {
  choices: readonly Choice[];
  value: Choice;
  onChange(choice: NoInfer<Choice>): void;
  nameOf?(choice: Choice): string;
}

/** A value that is not among the choices is offered too, so that the field never shows another. */
export function ChoiceField<Choice>(props: ChoiceProps<Choice>) {
  const { choices, value, onChange, nameOf = String, ...labelled } = props;
  const offered = choices.includes(value) ? choices : [...choices, value];
  return (
    <Field
      {...labelled}
      control={(ties) => (
        <select
          {...ties}
          value={String(offered.indexOf(value))}
          onInput={(event) => onChange(offered[Number(valueOf(event))])}
        >
          {offered.map((choice, at) => (
            <option value={String(at)}>{nameOf(choice)}</option>
          ))}
        </select>
      )}
    />
  );
}

interface TickProps {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
  kind?: 'tick' | 'chip';
}

export const Tick = ({ label, checked, onChange, kind = 'tick' }: TickProps) => (
  <label class={kind}>
    <input type="checkbox" checked={checked} onInput={() => onChange(!checked)} />
    {label}
  </label>
);
