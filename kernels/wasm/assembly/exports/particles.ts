export { drawParticles } from '../first-particles';
export { correctRoots, moveRoots } from '../jitter-moves';
export { measureRoots } from '../jitter-sums';
export { moveMarginal } from '../marginal';
export { tabulateAngles } from '../normals';
export { addFactor, moveParticles } from '../particles';
export { copyBetweenBlocks, copyWithinBlock, drawOffspring } from '../resampling';
export { normalizeWeights, sumMoments } from '../weights';
