/** What an estimator carries from one departure to the next, by name. A name that ends in `?` may be missing from a saved state. */
export type SavedEstimator = Record<string, ArrayLike<number>>;

/** What `restore` throws for arrays that no `save` can have written. Its message is the cause. */
export class DamagedState extends Error {
  override readonly name = 'DamagedState';
}

export function savedArray(saved: SavedEstimator, name: string, length: number): ArrayLike<number> {
  if (saved[name]?.length !== length) throw new DamagedState(`its ${name} is not ${length} numbers`);
  return saved[name];
}

/** An array of any number of rows, each `width` long. */
export function savedRows(saved: SavedEstimator, name: string, width: number): ArrayLike<number> {
  if (saved[name]?.length % width !== 0)
    throw new DamagedState(`its ${name} is not rows of ${width} numbers`);
  return saved[name];
}

/** The arrays of a part, named so that they can stand beside those of others. */
export const withPrefix = (prefix: string, saved: SavedEstimator): SavedEstimator =>
  Object.fromEntries(Object.entries(saved).map(([name, values]) => [`${prefix}.${name}`, values]));

/** The reverse of `withPrefix`. */
export const underPrefix = (prefix: string, saved: SavedEstimator): SavedEstimator =>
  Object.fromEntries(
    Object.entries(saved).flatMap(([name, values]) =>
      name.startsWith(`${prefix}.`) ? [[name.slice(prefix.length + 1), values]] : [],
    ),
  );
