/** The kernels that work on one block of a swarm, with the record of the thread that calls them. */
export interface BlockKernels {
  drawParticles(cloud: number, block: number): void;
  addFactor(cloud: number, block: number, step: number, factor: number): void;
  moveParticles(
    cloud: number,
    block: number,
    plainCount: number,
    guided: number,
    bySlice: number,
    step: number,
  ): void;
  moveMarginal(cloud: number, block: number, step: number): void;
  sumMoments(swarm: number, block: number): void;
  copyBetweenBlocks(swarm: number, block: number): void;
  copyWithinBlock(swarm: number, block: number): void;
  measureRoots(cloud: number, block: number): void;
  moveRoots(cloud: number, block: number, kept: number, step: number): void;
  correctRoots(cloud: number, block: number): void;
}

/** The functions of assembly/exports/particles.ts. */
export interface ParticleKernels extends BlockKernels {
  tabulateAngles(): void;
  normalizeWeights(swarm: number): void;
  drawOffspring(swarm: number, systematic: number, step: number): void;
}
