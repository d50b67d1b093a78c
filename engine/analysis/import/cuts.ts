/** Slice edges that people would choose, in days. */
const USUAL_EDGES = [1, 2, 3, 5, 7, 10, 14, 21, 30, 45, 60, 90, 120, 180, 270, 365, 540, 730, 1095, 1500];
const SLICES = 7;
const BANDS = 5;

/** Small whole numbers, as days are, can be sorted by counting them. */
function inOrder(values: Float64Array): Float64Array {
  const counts = new Int32Array(USUAL_EDGES.at(-1)!);
  for (let at = 0; at < values.length; at++) {
    if (!(Number.isInteger(values[at]) && values[at] >= 0 && values[at] < counts.length))
      return values.toSorted();
    counts[values[at]]++;
  }
  const sorted = new Float64Array(values.length);
  counts.reduce((at, count, value) => (sorted.fill(value, at, at + count), at + count), 0);
  return sorted;
}

/** The values that cut `values` into `parts` equal parts, highest first. */
function quantiles(values: Float64Array, parts: number): number[] {
  const sorted = inOrder(values);
  return Array.from(
    { length: parts - 1 },
    (_, cut) => sorted[Math.floor((sorted.length * (parts - 1 - cut)) / parts)],
  );
}

/** The first usual edge whose slice holds this lead time. */
export const edgeAbove = (lead: number): number =>
  USUAL_EDGES.find((edge) => edge > lead) ?? USUAL_EDGES.at(-1)!;

export function largest(values: Float64Array): number {
  let most = -Infinity;
  for (let at = 0; at < values.length; at++) most = Math.max(most, values[at]);
  return most;
}

export function smallest(values: Float64Array): number {
  let least = Infinity;
  for (let at = 0; at < values.length; at++) least = Math.min(least, values[at]);
  return least;
}

/** Usual edges that hold every lead time up to `longest`, with about as many bookings in each slice. */
export function chooseEdges(leads: Float64Array, longest = largest(leads)): number[] {
  const nearest = (lead: number): number =>
    USUAL_EDGES.reduce((best, edge) => (Math.abs(edge - lead) < Math.abs(best - lead) ? edge : best));
  return [...new Set([edgeAbove(longest), ...quantiles(leads, SLICES).map(nearest), 0])];
}

/** Round prices with about as many bookings between them, and none of the bands empty. */
export function chooseBands(prices: Float64Array): number[] {
  const roundDown = (price: number): number => {
    const unit = 10 ** (Math.floor(Math.log10(price)) - 1);
    return price > 0 ? Number((Math.floor(price / unit + 1e-9) * unit).toPrecision(2)) : 0;
  };
  const bands = [...new Set([...quantiles(prices, BANDS).map(roundDown), 0])];
  const used = bands.filter((band, index) =>
    prices.some((price) => price >= band && !(price >= bands[index - 1])),
  );
  return [...used.slice(0, -1), 0];
}
