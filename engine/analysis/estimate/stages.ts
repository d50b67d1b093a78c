/** Is awaited now and then, and may throw to stop the work. */
export type Progress = (done: number, total: number) => Promise<void>;

/** Parts a whole into stages of given sizes, each of which reports how far it has come. */
export function stages(whole: number, progress?: Progress): (size: number) => Progress {
  let end = 0;
  return (size) => {
    const start = end;
    end += size;
    return async (done, total) => progress?.(Math.floor(start + size * Math.min(1, done / total)), whole);
  };
}
