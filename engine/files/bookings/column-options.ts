/** The options of `import` that name columns. */
export const COLUMN_OPTIONS = [
  'departure',
  'booked',
  'lead',
  'price',
  'class',
  'seats',
  'nights',
  'cumulative',
  'marketColumn',
  'status',
  'cancelledOn',
  'capacity',
  'id',
  'modified',
] as const;

export type ColumnOption = (typeof COLUMN_OPTIONS)[number];

/** Options of `import` with the headings for them. Several headings are joined by commas. */
export type ProposedColumns = Partial<Record<ColumnOption, string>> & { wide?: boolean };

const NEEDED: ColumnOption[][] = [['departure'], ['booked', 'lead'], ['price', 'class', 'cumulative']];

/** The options without which no file can be read, each with those that would do in its place. */
export const missingOptions = (options: ProposedColumns): ColumnOption[][] =>
  NEEDED.slice(0, options.wide ? 1 : undefined).filter((names) =>
    names.every((name) => options[name] === undefined),
  );
