export { solveBidPrices } from '../bid-prices';
export { expectedRevenue } from '../expected-revenue';
export { solveOverbooked } from '../overbooked-bid-prices';
export { expectedOverbookedRevenue } from '../overbooked-revenue';
