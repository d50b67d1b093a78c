/** How some series of figures move from one day to a later one. A running total rises, and hardly ever falls. */
export class Growth {
  rise = 0;
  fall = 0;
  steps = 0;

  add(earlier: number, later: number): void {
    if (Number.isNaN(earlier + later)) return;
    this.steps++;
    if (later > earlier) this.rise += later - earlier;
    else this.fall += earlier - later;
  }

  /** Cancellations take back far less than half of a total. The sales of single days fall about as much as they rise. */
  get isOfTotals(): boolean {
    return this.fall < 0.4 * this.rise;
  }
}
