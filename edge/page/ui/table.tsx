import type { PropsWithChildren } from 'hono/jsx/dom';

type Props = PropsWithChildren<{
  label: string;
  columns: readonly string[];
  /** Whether each cell is shaded by its `--heat`. */
  isShaded?: boolean;
}>;

/**
 * A table that scrolls sideways where it must, by keyboard too. If its cells have a `data-label`, each row becomes a
 * block of its own on a phone.
 */
export const Table = ({ label, columns, isShaded, children }: Props) => (
  <div class={isShaded ? 'scroll heat' : 'scroll'} role="region" aria-label={label} tabindex={0}>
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
