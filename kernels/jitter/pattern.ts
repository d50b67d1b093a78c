/**
 * The sums that jitter takes over the particles, as the rows of a sparse lower triangle. The first rows are the
 * parameters, each with the shared parameters and those of its own slice up to itself as columns. After them come
 * the shared parameters' rows once more for each further set of weights.
 *
 * Set 0 is the cloud's own weights. Set 1 + s keeps, of the last move's likelihood, only that of slice s, and the
 * last set keeps none of it.
 */
export interface JitterPattern {
  readonly size: number;
  /** The leading parameters that count customers. Jitter works on their square roots. */
  readonly levels: number;
  readonly shared: readonly number[];
  /** The parameters of each slice. */
  readonly slices: readonly (readonly number[])[];
  readonly setCount: number;
  /** Per row: its parameter, and the set of weights that it is summed under. */
  readonly parameters: Int32Array;
  readonly weightSets: Int32Array;
  /** Row i holds the entries from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
}

/** A log weight this far below the largest is the same in every set: rounding has swamped its slices' shares. */
export const HOPELESS = -1e4;

/** `sliceOf` gives each parameter's slice, or −1 for a shared one. */
export function jitterPattern(sliceOf: Int32Array, sliceCount: number, levels: number): JitterPattern {
  const shared: number[] = [];
  const slices = Array.from({ length: sliceCount }, (): number[] => []);
  const rows = Array.from(sliceOf, (slice, parameter) => {
    (slices[slice] ?? shared).push(parameter);
    return { parameter, slice };
  });
  for (let slice = 0; slice <= sliceCount; slice++)
    rows.push(...shared.map((parameter) => ({ parameter, slice })));
  const columns: number[] = [];
  const ends = rows.map(({ parameter, slice }) => {
    const block = sliceOf[parameter] < 0 ? shared : [...shared, ...slices[slice]];
    return columns.push(...block.slice(0, block.indexOf(parameter) + 1));
  });
  return {
    size: sliceOf.length,
    levels,
    shared,
    slices,
    setCount: sliceCount + 2,
    parameters: Int32Array.from(rows, ({ parameter }) => parameter),
    weightSets: Int32Array.from(rows, ({ slice }) => slice + 1),
    starts: Int32Array.from([0, ...ends]),
    columns: Int32Array.from(columns),
  };
}

/** The pattern of the hybrid model's state: cells, volumes, and three shared elasticities. */
export function hybridPattern({ slices, classes }: { slices: number; classes: number }): JitterPattern {
  const cells = slices * classes;
  const sliceOf = Int32Array.from({ length: cells + slices + 3 }, (_, index) => {
    if (index < cells) return Math.floor(index / classes);
    return index < cells + slices ? index - cells : -1;
  });
  return jitterPattern(sliceOf, slices, cells + slices);
}

/** A sum over the particles, of a weight of this set times two parameters' distances from their centres. */
export type Term = readonly [set: number, first: number, second: number];

/** Stands for a factor of 1 in a term. */
export const ONE = -1;

/** The sums before the move: the pattern's entries, then each row alone, then each set's total weight. */
export function weightedTerms({ parameters, weightSets, starts, columns, setCount }: JitterPattern): Term[] {
  const rows = Array.from(parameters, (parameter, row): Term => [weightSets[row], parameter, ONE]);
  return [
    ...rows.flatMap(([set, parameter], row) =>
      Array.from(columns.subarray(starts[row], starts[row + 1]), (column): Term => [set, parameter, column]),
    ),
    ...rows,
    ...Array.from({ length: setCount }, (_, set): Term => [set, ONE, ONE]),
  ];
}

export const weightedCount = ({ parameters, columns, setCount }: JitterPattern): number =>
  columns.length + parameters.length + setCount;

/** The sums after it, without weights: each parameter alone, then with each shared one. */
export const movedTerms = ({ size, shared }: JitterPattern): Term[] =>
  Array.from({ length: size }, (_, row) => [ONE, ...shared].map((other): Term => [ONE, row, other])).flat();
