import type { Child } from 'hono/jsx/dom';
import type { Loading } from './hooks.js';
import { Button, Heading } from './layout.js';

export const Failure = ({ error, retry }: { error: Error; retry(): void }) => (
  <div>
    <Heading title="This cannot be shown">{error.message}</Heading>
    <Button onClick={retry}>Try again</Button>
  </div>
);

/** A screen that needs a value first. */
export function Loaded<Value>({ from, show }: { from: Loading<Value>; show(value: Value): Child }) {
  const { value, error, reload } = from;
  return <div>{value !== undefined ? show(value) : error && <Failure error={error} retry={reload} />}</div>;
}
