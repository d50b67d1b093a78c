/** A part of a document that the user edits. Only the server checks it. */
export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A copy with one field changed, or left out if `value` is undefined. */
export function withField<Whole extends Fields>(fields: Whole, name: string, value: unknown): Whole {
  const changed: Fields = { ...fields, [name]: value };
  if (value === undefined) delete changed[name];
  return changed as Whole;
}
