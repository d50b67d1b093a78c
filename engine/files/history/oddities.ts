import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import type { Departure, SeatedLayout } from './history.js';
import { bookingsOnHand } from './on-sale.js';

/** Availability that is sampled now and then misses a brief opening, and with it up to this share of the bookings. */
const USUAL_SHARE_IN_CLOSED_CLASSES = 0.02;
/** Where bookings are cancelled, an airline may sell this many times its seats on purpose. */
const USUAL_OVERBOOKING = 1.2;

const total = (values?: Float64Array): number => values?.reduce((sum, value) => sum + value, 0) ?? 0;

/** Whether no class has fewer bookings in a slice than in the one before. */
const neverFalls = ({ bookings, open }: Departure, classes: number): boolean =>
  bookings.every((count, cell) => cell < classes || open[cell] === 0 || count >= bookings[cell - classes]);

/** A count, and the first row that added to it. */
class Found {
  count = 0;
  row = Infinity;

  add(count: number, row: number): void {
    this.count += count;
    this.row = Math.min(this.row, row);
  }
}

/** What looks wrong in a history although every cell is valid, gathered over all its markets. */
export class Oddities {
  private bookings = 0;
  private cellsWithoutRow = 0;
  private readonly inClosedClasses = new Found();
  private readonly neverBooked = new Found();
  private overfull?: { count: number; first: string; runningTotals: boolean };

  /** Takes a cell whose slice has ended. `row` is 0 where it has none. */
  countCell(row: number, bookings: number, open: number): void {
    this.bookings += bookings;
    if (row === 0) this.cellsWithoutRow++;
    else if (open === 0 && bookings > 0) this.inClosedClasses.add(bookings, row);
  }

  /** Cuts a departure's cancellations and no-shows down to the bookings that were on hand. */
  checkCancellations(
    { bookings, cancellations, noShows }: Departure,
    rows: Int32Array,
    classes: number,
  ): void {
    if (!cancellations || !noShows) return;
    for (let index = 0; index < classes; index++) {
      let onHand = 0;
      const takeOff = (counts: Float64Array, at: number, row: number): void => {
        if (counts[at] > onHand) this.neverBooked.add(counts[at] - onHand, row);
        counts[at] = Math.min(counts[at], onHand);
        onHand -= counts[at];
      };
      for (let cell = index; cell < bookings.length; cell += classes) {
        onHand += bookings[cell];
        takeOff(cancellations, cell, rows[cell]);
      }
      takeOff(noShows, index, rows[bookings.length - classes + index]);
    }
  }

  checkSeats(
    departures: readonly Departure[],
    { capacity = Infinity, classes }: SeatedLayout,
    market?: string,
  ): void {
    const seats = (departure: Departure): number => departure.capacity ?? capacity;
    const passengers = (departure: Departure): number =>
      total(bookingsOnHand(departure, classes.length)) - total(departure.noShows);
    const overfull = departures.filter((departure) =>
      departure.cancellations
        ? departure.endedSlices === undefined && passengers(departure) > USUAL_OVERBOOKING * seats(departure)
        : passengers(departure) > seats(departure),
    );
    if (overfull.length === 0) return;
    const [first] = overfull;
    this.overfull ??= {
      count: 0,
      first: `${first.label}${market === undefined ? '' : ` of "${market}"`} has ${passengers(first)} for a capacity of ${seats(first)}`,
      runningTotals:
        first.bookings.length > classes.length &&
        departures.filter((departure) => neverFalls(departure, classes.length)).length >
          0.9 * departures.length,
    };
    this.overfull.count += overfull.length;
  }

  *notices(): Generator<string> {
    const { cellsWithoutRow, inClosedClasses: closed, neverBooked, overfull } = this;
    if (cellsWithoutRow > 0)
      yield `No row for ${counted(cellsWithoutRow, 'cell')}: left out as unobserved, not counted as 0 bookings.`;
    if (closed.count > USUAL_SHARE_IN_CLOSED_CLASSES * this.bookings)
      yield `Warning: left out ${counted(closed.count, 'booking')} in closed classes (open is 0), the first in row ${closed.row}.`;
    else if (closed.count > 0)
      yield (
        `Learning from ${this.bookings - closed.count} of ${this.bookings} bookings. The rest fell in classes recorded as closed ` +
        `(first in row ${closed.row}), as a few do wherever availability is sampled.`
      );
    if (neverBooked.count > 0)
      yield (
        `Warning: left out ${neverBooked.count} of the cancellations and no-shows, for which no booking was on hand ` +
        `(first in row ${neverBooked.row}). The bookings column must count those that were cancelled later too.`
      );
    if (overfull)
      yield (
        `Warning: more bookings than seats in ${counted(overfull.count, 'departure')}: ${overfull.first}. ` +
        (overfull.runningTotals
          ? `The counts never fall from slice to slice. If they are running totals, pass the file through import with ${optionName('cumulative', 'bookings')}.`
          : 'Check the capacity, and whether the history holds cancelled bookings or several flights a day.')
      );
  }
}
