/** The functions of assembly/exports/beliefs.ts. */
export interface BeliefKernels {
  cholesky(matrix: number, size: number, stride: number): void;
  observeBlock(belief: number, count: number): void;
  expandSlices(belief: number): void;
  projectSlices(belief: number): void;
  sliceVariances(belief: number): void;
  observeSlices(belief: number): void;
  lowRankVariances(belief: number, rank: number): void;
  lowRankMultiply(belief: number, rank: number): void;
  lowRankObserve(
    belief: number,
    rank: number,
    count: number,
    correlated: number,
    hasInnovation: number,
    sequential: number,
    tolerance: number,
  ): number;
}
