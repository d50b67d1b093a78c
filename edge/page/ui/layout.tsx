import { type Child, type PropsWithChildren, useRef, useState } from 'hono/jsx/dom';
import { useTask } from './hooks.js';

let hasNavigated = false;
addEventListener('hashchange', () => (hasNavigated = true));

/** A screen's title. The keyboard and a screen reader go on from here when the screen changes. */
export function Heading({ title, children }: PropsWithChildren<{ title: string }>) {
  const element = useRef<HTMLHeadingElement>(null);
  useTask(() => (document.title = `${title} · fareloop`), [title]);
  useTask(() => hasNavigated && element.current?.focus({ preventScroll: true }), []);
  return (
    <div class="heading">
      <h1 ref={element} tabindex={-1}>
        {title}
      </h1>
      {children && <p>{children}</p>}
    </div>
  );
}

export const Card = ({ title, children }: PropsWithChildren<{ title: string }>) => (
  <section class="card">
    <h2>{title}</h2>
    {children}
  </section>
);

type ButtonProps = PropsWithChildren<{
  onClick(): unknown;
  kind?: 'primary' | 'danger' | 'link' | 'remove';
  /** For a screen reader, where the text does not say it. */
  label?: string;
}>;

export const Button = ({ onClick, kind, label, children }: ButtonProps) => (
  <button type="button" class={kind} aria-label={label} onClick={() => onClick()}>
    {children}
  </button>
);

/** It is in the document while it is empty, so that a screen reader hears what comes into it. */
export const Problem = ({ children }: PropsWithChildren) => (
  <p class="problem" role="alert">
    {children || null}
  </p>
);

export const Hint = ({ children }: PropsWithChildren) => <p class="hint">{children}</p>;

export const Notice = ({ children }: PropsWithChildren) => <p class="notice">{children}</p>;

export const Folded = ({ summary, children }: PropsWithChildren<{ summary: string }>) => (
  <details>
    <summary>{summary}</summary>
    <div class="stack">{children}</div>
  </details>
);

/** For what is dear to draw: nothing is, until it is unfolded. */
export function FoldedLazily({
  summary,
  draw,
  isCard,
}: {
  summary: string;
  draw(): Child;
  isCard?: boolean;
}) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details
      class={isCard ? 'card' : undefined}
      onToggle={(event: Event) => setOpen((event.target as HTMLDetailsElement).open)}
    >
      <summary>{isCard ? <h2>{summary}</h2> : summary}</summary>
      <div class="stack">{isOpen && draw()}</div>
    </details>
  );
}

/** Names with their figures. A map keeps the order of names that are numbers. */
export const Figures = ({ of }: { of: Record<string, Child> | Map<string, Child> }) => (
  <dl class="figures">
    {(of instanceof Map ? [...of] : Object.entries(of)).map(([name, figure]) => (
      <div key={name}>
        <dt>{name}</dt>
        <dd>{figure}</dd>
      </div>
    ))}
  </dl>
);
