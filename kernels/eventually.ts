/** The CPU answers at once; a GPU answers later. */
export type Eventually<T> = T | Promise<T>;
