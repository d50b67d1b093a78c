export { solveBidPrices } from '../bid-prices';
export { expectedRevenue } from '../expected-revenue';
