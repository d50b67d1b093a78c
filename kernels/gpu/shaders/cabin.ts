/*
 * The shaders in this folder are written in WGSL because gpu.js cannot express them: its threads share no memory and return four floats,
 * so its dynamic program would take a launch for every step of every day.
 */

/** Floats in the records that flights.ts writes and reads. */
export const FLIGHT_FIELDS = 4;
export const OFFER_FIELDS = 5;
export const SCRATCH_ROWS = 4;

/** Expected sales per step of Heun's method. At most 1 keeps the bid prices falling with the seats left. */
export const SALES_PER_STEP = 0.5;
/** And per step of the expected revenue's series. */
export const SALES_PER_SERIES = 2;

export const CABIN = /* wgsl */ `
/** The threads of a workgroup, which share one flight's seats. */
override THREADS: u32;

/** A launch takes the turns from \`fromTurn\` up to \`toTurn\`. A turn is a step in time, or the end of a day. */
struct Market { flights: f32, fromTurn: f32, toTurn: f32, capacity: f32, slices: f32, classes: f32, edges: array<f32> }
struct Flight { ownPrices: f32, measured: f32, firstCustomer: f32, customers: f32 }
/** The offer whose cheapest class this is, per day: its planned sales and its gain at a bid price of \`fare\`; the truth. */
struct Offer { fare: f32, sales: f32, gain: f32, trueSales: f32, trueRevenue: f32 }

@group(0) @binding(0) var<storage, read> market: Market;
@group(0) @binding(1) var<storage, read> flights: array<Flight>;
/** [flight][slice][class] */
@group(0) @binding(2) var<storage, read> offers: array<Offer>;
/** For each: the opening of their day, the share of it that remains, and the choices, four to a word. */
@group(0) @binding(3) var<storage, read> customers: array<u32>;
/** [flight][day, or slice for a control's own][seats left − 1] */
@group(0) @binding(4) var<storage, read_write> bidPrices: array<f32>;
/** [flight][row][seats left − 1] */
@group(0) @binding(5) var<storage, read_write> scratch: array<f32>;
/** For each flight: its expected revenue, then each slice's opening and closing bid price, bookings, and days per offer. */
@group(0) @binding(6) var<storage, read_write> sales: array<f32>;

fn capacity() -> u32 { return u32(market.capacity); }
fn slices() -> u32 { return u32(market.slices); }
fn classes() -> u32 { return u32(market.classes); }
fn edge(slice: u32) -> u32 { return u32(market.edges[slice]); }
fn offersAt(flight: u32, slice: u32) -> u32 { return (flight * slices() + slice) * classes(); }
fn scratchAt(flight: u32, row: u32) -> u32 { return (flight * ${SCRATCH_ROWS} + row) * capacity(); }
fn salesAt(flight: u32, slice: u32) -> u32 { return 1 + flight + (flight * slices() + slice) * (2 * classes() + 3); }

fn pricesAt(flight: u32, slice: u32, day: u32) -> u32 {
  return (flight * edge(0) + select(day, slice, flights[flight].ownPrices > 0)) * capacity();
}

/** Of the \`count\` turns after the first \`before\`, the first that this launch takes, and the one after its last. */
fn ownTurns(before: u32, count: u32) -> vec2u {
  return clamp(vec2u(u32(market.fromTurn), u32(market.toTurn)), vec2u(before), vec2u(before + count)) - before;
}

/** The first of a thread's seats. They are neighbours, so that the best offer is found by walking on. */
fn firstSeat(thread: u32) -> u32 { return thread * capacity() / THREADS; }

/** How many classes are open at this bid price, searching from \`guess\`. */
fn openClasses(first: u32, price: f32, guess: u32) -> u32 {
  var open = guess;
  while (open < classes() && offers[first + open].fare > price) { open++; }
  while (open > 0 && offers[first + open - 1].fare <= price) { open--; }
  return open;
}
`;
