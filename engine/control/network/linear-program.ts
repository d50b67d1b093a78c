/*
 * The deterministic linear program: sell at most the expected demand of each product, within the seats of each leg.
 *
 * A market has hundreds of products, one for each slice and class, and all that matters of most is on which side of
 * the market's price they lie. So they enter in bands, each at its mean fare. A band that the price then cuts is split,
 * until the price cuts none: at that point the solution is that of the full program.
 */
import type { Highs } from 'highs';
import type { NetworkSpec } from '../../../kernels/legs.js';
import { loadHighs } from './highs.js';

/** What a trip can still sell: the passengers of each product, and the revenue of each passenger. */
export interface Products {
  readonly passengers: Float64Array;
  readonly fares: Float64Array;
}

export interface LinearSolution {
  bound: number;
  /** [leg]: the value of one more seat. */
  duals: Float64Array;
}

/** The products with fares above `floor`, up to the floor of the band before. */
interface Band {
  floor: number;
  passengers: number;
  revenue: number;
  cheapest: number;
  dearest: number;
}

/** Bands are cut at these multiples of a trip's price, since the next price is likely to lie near it. */
const CUTS = [1.25, 1.08, 1.03, 1.01, 1, 0.99, 0.97, 0.92, 0.8];
/** Prices are exact to this share of the dearest fare. */
const TOLERANCE = 1e-7;

function bandsOf({ passengers, fares }: Products, floors: readonly number[]): Band[] {
  const bands = [...floors, 0]
    .sort((a, b) => b - a)
    .map((floor) => ({ floor, passengers: 0, revenue: 0, cheapest: Infinity, dearest: 0 }));
  for (let product = 0; product < fares.length; product++) {
    const fare = fares[product];
    if (passengers[product] <= 0 || fare <= 0) continue;
    let at = 0;
    while (bands[at].floor >= fare) at++;
    const band = bands[at];
    band.passengers += passengers[product];
    band.revenue += passengers[product] * fare;
    band.cheapest = Math.min(band.cheapest, fare);
    band.dearest = Math.max(band.dearest, fare);
  }
  return bands.filter((band) => band.passengers > 0);
}

/** Fares enter in units of `unit`, so that the solver's tolerances mean the same in any currency. */
function solveBands(
  highs: Highs,
  spec: NetworkSpec,
  bands: readonly Band[][],
  seats: Float64Array,
  unit: number,
): LinearSolution {
  const [colCost, colUpper, starts, indices, values]: number[][] = [[], [], [0], [], []];
  function addColumn(revenue: number, most: number, legs: readonly number[], seatsTaken: number): void {
    colCost.push(-revenue / unit);
    colUpper.push(most);
    starts.push(indices.push(...legs));
    values.push(...legs.map(() => seatsTaken));
  }
  for (const [trip, { legs }] of spec.trips.entries())
    for (const { revenue, passengers } of bands[trip]) addColumn(revenue / passengers, passengers, legs, 1);
  for (const [leg, { capacity, limit, deniedBoardingCost }] of spec.legs.entries())
    if (limit > capacity) addColumn(-deniedBoardingCost, highs.infinity, [leg], -1);

  const size = { numCols: colCost.length, numRows: seats.length };
  const program = {
    ...size,
    colCost,
    colLower: new Float64Array(size.numCols),
    colUpper,
    rowLower: seats.map(() => -highs.infinity),
    rowUpper: seats,
    matrix: { format: 'csc' as const, ...size, starts, indices, values },
  };
  return highs.withModel(program, (model) => {
    model.options.set({ output_flag: false, presolve: 'off' });
    model.run();
    if (model.getModelStatus() !== highs.constants.modelStatus.optimal)
      throw new Error(`The linear program of the network ended with the status ${model.getModelStatus()}`);
    const duals = model.getSolution().rowDual.map((dual) => Math.max(0, -dual * unit));
    return { bound: Math.max(0, -model.getObjectiveValue() * unit), duals };
  });
}

/** `near` holds the duals of a similar program, which save most of the rounds. */
export async function solveLinearProgram(
  spec: NetworkSpec,
  products: readonly Products[],
  seats: Float64Array,
  near?: Float64Array,
): Promise<LinearSolution> {
  const priceOf = (trip: number, duals: Float64Array): number =>
    spec.trips[trip].legs.reduce((sum, leg) => sum + duals[leg], 0);
  const cutsAt = (price: number): number[] => CUTS.map((multiple) => multiple * price);
  const bands = products.map((ofTrip, trip) => bandsOf(ofTrip, near ? cutsAt(priceOf(trip, near)) : []));
  const unit = bands.reduce((most, [first]) => Math.max(most, first?.dearest ?? 0), 0);
  if (unit === 0) return { bound: 0, duals: new Float64Array(seats.length) };
  const slack = TOLERANCE * unit;
  const highs = await loadHighs();
  for (;;) {
    const solution = solveBands(highs, spec, bands, seats, unit);
    let settled = true;
    for (const [trip, ofTrip] of bands.entries()) {
      const price = priceOf(trip, solution.duals);
      if (!ofTrip.some(({ cheapest, dearest }) => cheapest < price - slack && dearest > price + slack))
        continue;
      bands[trip] = bandsOf(products[trip], [...ofTrip.map(({ floor }) => floor), ...cutsAt(price)]);
      settled = false;
    }
    if (settled) return solution;
  }
}
