// One turn of the loop through the library: sell, estimate, and plan again.
import { estimate, optimize, simulate } from 'fareloop';

const history = await simulate('domestic', { departures: 30 });
const { updatedMarket } = await estimate(history, 'domestic', {
  estimator: 'gamma',
  include: ['updatedMarket'],
  onNotice: console.error,
});
const { expectedRevenue, bidPrices } = await optimize(updatedMarket);

console.log('elasticity at 360, 60 and 0 days:', updatedMarket.demand.elasticity);
console.log('expected revenue:', Math.round(expectedRevenue));
console.log('bid price of the last seat when sales open:', Math.round(bidPrices[0][0]));
