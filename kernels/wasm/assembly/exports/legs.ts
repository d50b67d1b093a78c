export { solveLegs } from '../legs';
