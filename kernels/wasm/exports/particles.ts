/** The functions of assembly/exports/particles.ts. */
export interface ParticleKernels {
  tabulateAngles(): void;
  drawParticles(cloud: number, mean: number, root: number, firsts: number): void;
  addFactor(cloud: number, loadings: number, step: number, factor: number): void;
  moveParticles(cloud: number, plainCount: number, guided: number, bySlice: number, step: number): void;
  measureRoots(cloud: number, rows: number): void;
  correctRoots(cloud: number): void;
  moveRoots(cloud: number, kept: number, step: number): void;
  moveMarginal(cloud: number, step: number): void;
  weighSwarm(swarm: number): void;
  resampleSwarm(swarm: number, systematic: number, step: number): void;
}
