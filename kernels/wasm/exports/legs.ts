/** The functions of assembly/exports/legs.ts. */
export interface LegKernels {
  solveLegs(batch: number, stage: number, expect: number): number;
}
