export { cholesky } from '../dense';
export { observeBlock } from '../kalman';
export { expandSlices, projectSlices, sliceVariances } from '../slice-gaussian';
export { observeSlices } from '../slice-update';
export { lowRankMultiply, lowRankVariances } from '../low-rank';
export { lowRankObserve } from '../low-rank-update';
