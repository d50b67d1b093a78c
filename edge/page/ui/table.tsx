import type { PropsWithChildren } from 'hono/jsx/dom';

type Props = PropsWithChildren<{
  label: string;
  columns: readonly string[];
  /** `heat` shades each cell by its `--heat`. `stacked` gives each row a block of its own on a phone. */
  kind?: 'heat' | 'stacked';
}>;

/** A table that scrolls sideways where it must, by keyboard too. */
export const Table = ({ label, columns, kind, children }: Props) => (
  <div class={`scroll ${kind ?? ''}`} role="region" aria-label={label} tabindex={0}>
    <table>
      <thead>
        <tr>
          {columns.map((name) => (
            <th scope="col">{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  </div>
);
