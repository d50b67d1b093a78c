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
] as const;

export type ColumnOption = (typeof COLUMN_OPTIONS)[number];

/** Options of `import` with the headings for them. Several headings are joined by commas. */
export type ProposedColumns = Partial<Record<ColumnOption, string>>;
