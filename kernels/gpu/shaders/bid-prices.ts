import { SALES_PER_STEP } from './cabin.js';

export const BID_PRICES = /* wgsl */ `
/** Below this, one Euler step a day is as good. */
const QUIET_DAY = 0.01;

/** One Euler step of b[x]′ = gain(b[x]) − gain(b[x − 1]) from the row \`source\`, averaged into the row \`into\`. */
fn advance(thread: u32, first: u32, source: u32, into: u32, length: f32, share: f32) {
  let begin = firstSeat(thread);
  var open = 0u;
  var previous = 0.0;
  for (var seat = max(begin, 1) - 1; seat < firstSeat(thread + 1); seat++) {
    let price = scratch[source + seat];
    open = openClasses(first, price, open);
    var gain = 0.0;
    if (open > 0) {
      let offer = first + open - 1;
      gain = offers[offer].gain + offers[offer].sales * (offers[offer].fare - price);
    }
    if (seat >= begin) {
      scratch[into + seat] = max(0, mix(scratch[into + seat], price + length * (gain - previous), share));
    }
    previous = gain;
  }
  storageBarrier();
}

/** The dynamic program in continuous time, backwards from departure, with a workgroup for each flight. */
@compute @workgroup_size(THREADS)
fn solveBidPrices(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let flight = group.x;
  if (flights[flight].ownPrices > 0) { return; }
  var prices = scratchAt(flight, 0);
  var trial = scratchAt(flight, 1);
  for (var seat = firstSeat(thread); market.fromTurn == 0 && seat < firstSeat(thread + 1); seat++) {
    scratch[prices + seat] = 0;
    scratch[trial + seat] = 0;
  }
  storageBarrier();

  var turns = 0u;
  for (var slice = slices(); slice > 0;) {
    slice--;
    let first = offersAt(flight, slice);
    let demand = offers[first + classes() - 1].sales;
    let steps = u32(ceil(demand / ${SALES_PER_STEP}));
    for (var day = edge(slice + 1); day < edge(slice); day++) {
      let own = ownTurns(turns, steps + 1);
      turns += steps + 1;
      for (var step = own.x; step < min(own.y, steps); step++) {
        advance(thread, first, prices, trial, 1 / f32(steps), 1);
        if (demand >= QUIET_DAY) { advance(thread, first, trial, prices, 1 / f32(steps), 0.5); }
      }
      // The rows change places also on the days of other launches, so that every launch finds them alike.
      if (steps > 0 && demand < QUIET_DAY) {
        let stepped = trial;
        trial = prices;
        prices = stepped;
      }
      if (own.x > steps || own.y <= steps) { continue; }
      let today = pricesAt(flight, slice, day);
      for (var seat = firstSeat(thread); seat < firstSeat(thread + 1); seat++) {
        bidPrices[today + seat] = scratch[prices + seat];
      }
    }
  }
}
`;
