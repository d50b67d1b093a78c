import { SALES_PER_SERIES } from './cabin.js';

export const EXPECTED_REVENUE = /* wgsl */ `
/** The series of a step ends where its next term is below this share of its first. */
const TOLERANCE = 1e-5;

/** The rise of a row from one seat fewer to this one. */
fn rise(row: u32, seat: u32) -> f32 {
  return scratch[row + seat] - select(scratch[row + max(seat, 1) - 1], 0, seat == 0);
}

/**
 * The expected revenue of the bid prices under the true demand. Within a day the value of x seats follows the
 * linear W[x]′ = revenue[x] − sales[x]·(W[x] − W[x − 1]), which its Taylor series solves.
 */
@compute @workgroup_size(THREADS)
fn expectRevenue(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let flight = group.x;
  if (flights[flight].measured == 0) { return; }
  let begin = firstSeat(thread);
  let end = firstSeat(thread + 1);
  let value = scratchAt(flight, 0);
  let rates = scratchAt(flight, 1);
  for (var seat = begin; market.fromTurn == 0 && seat < end; seat++) { scratch[value + seat] = 0; }
  storageBarrier();

  var turns = 0u;
  for (var slice = slices(); slice > 0;) {
    slice--;
    let first = offersAt(flight, slice);
    var largest = 0.0;
    for (var open = openClasses(first, 0, 0); open > 0; open--) { largest = max(largest, offers[first + open - 1].trueSales); }
    let steps = u32(ceil(largest / ${SALES_PER_SERIES}));
    let length = 1 / f32(max(steps, 1));
    for (var day = edge(slice + 1); day < edge(slice); day++) {
      let today = pricesAt(flight, slice, day);
      let own = ownTurns(turns, steps);
      turns += steps;
      for (var step = own.x; step < own.y; step++) {
        var term = scratchAt(flight, 2);
        var next = scratchAt(flight, 3);
        var open = 0u;
        for (var seat = begin; seat < end; seat++) {
          open = openClasses(first, bidPrices[today + seat], open);
          let offer = first + max(open, 1) - 1;
          let onSale = select(0, length, open > 0);
          scratch[rates + seat] = onSale * offers[offer].trueSales;
          scratch[term + seat] = onSale * offers[offer].trueRevenue - scratch[rates + seat] * rise(value, seat);
        }
        storageBarrier();
        var size = 1.0;
        for (var order = 2.0; size > TOLERANCE; order += 1) {
          for (var seat = begin; seat < end; seat++) {
            scratch[value + seat] += scratch[term + seat];
            scratch[next + seat] = -scratch[rates + seat] * rise(term, seat) / order;
          }
          storageBarrier();
          let spent = term;
          term = next;
          next = spent;
          size *= 2 * largest * length / order;
        }
      }
    }
  }
  if (thread == 0) { sales[salesAt(flight, 0) - 1] = scratch[value + capacity() - 1]; }
}
`;
