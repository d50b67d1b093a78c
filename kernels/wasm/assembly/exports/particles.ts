export { correctRoots, moveRoots } from '../jitter-moves';
export { measureRoots } from '../jitter-sums';
export { moveMarginal } from '../marginal';
export { tabulateAngles } from '../normals';
export { addFactor, drawParticles, moveParticles } from '../particles';
export { resampleSwarm } from '../resampling';
export { weighSwarm } from '../weights';
