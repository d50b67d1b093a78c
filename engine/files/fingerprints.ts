import { IntList } from './column.js';

const SPACE = 32;
/** What stands for no id. A spreadsheet turns long numbers into the likes of 1.23E+12, which tell nothing apart. */
const NO_ID = /^(?:0|-+|null|none|n\/?a|nan|\\n|#n\/a|\d[.,]\d+e\+\d+)$/i;

/**
 * The ids of a table as 64-bit hashes, whatever their letter case and spacing. Their texts would take ten times the
 * memory. Two of a million ids share a hash in one file of 37 million.
 */
export class Fingerprints {
  private readonly high = new IntList();
  private readonly low = new IntList();
  private earlier?: Int32Array;

  /** The first of the `positions` is the id, and any others tell its parts apart. */
  constructor(private readonly positions: readonly number[]) {}

  add(record: readonly string[]): void {
    const id = (record[this.positions[0]] ?? '').trim();
    let [high, low] = [0, 0];
    if (id !== '' && !((id.length < 5 || id.includes('+')) && NO_ID.test(id))) {
      for (const position of this.positions) {
        const cell = record[position] ?? '';
        high = Math.imul(high ^ 0x811c9dc5, 0x01000193);
        for (let at = 0; at < cell.length; at++) {
          const code = cell.charCodeAt(at);
          if (code <= SPACE) continue;
          const folded = code >= 97 && code <= 122 ? code - 32 : code;
          high = Math.imul(high ^ folded, 0x01000193);
          low = Math.imul(low + folded, 0x85ebca6b);
          low ^= low >>> 15;
        }
      }
    }
    this.high.push(high);
    this.low.push(low);
  }

  isBlank(entry: number): boolean {
    return this.high.values[entry] === 0 && this.low.values[entry] === 0;
  }

  same(one: number, other: number): boolean {
    const [high, low] = [this.high.values, this.low.values];
    return high[one] === high[other] && low[one] === low[other];
  }

  /** For each entry, the first one with its id. That is the entry itself where it has none. */
  firsts(): Int32Array {
    if (this.earlier) return this.earlier;
    const { length } = this.low;
    const firsts = new Int32Array(length);
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * length + 2))).fill(-1);
    const mask = slots.length - 1;
    for (let entry = 0; entry < length; entry++) {
      firsts[entry] = entry;
      if (this.isBlank(entry)) continue;
      let slot = this.low.values[entry] & mask;
      while (slots[slot] >= 0 && !this.same(slots[slot], entry)) slot = (slot + 1) & mask;
      if (slots[slot] < 0) slots[slot] = entry;
      else firsts[entry] = slots[slot];
    }
    return (this.earlier = firsts);
  }
}
