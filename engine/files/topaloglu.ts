/*
 * The hub-and-spoke problems of Topaloglu (2009). Leaving out empty lines and those that begin with #, a file holds:
 * the number of periods; the number of legs, and `from to seats` for each; the number of products, and
 * `from to class fare` for each; then for each period its number, and pairs of `[ from to class ]` and a probability.
 * Node 0 is the hub, and a trip between two spokes changes there.
 */
import type { PeriodProblem } from '../model/period-problem.js';
import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { decodeText } from './decode.js';

/** The probabilities of a period may pass 1 by this much, for their rounding. */
const ROUNDING = 1e-3;
const SHOWN_CHARACTERS = 30;
const CONTENT = /^[^\S\r\n]*[^#\s].*/gm;

/** Whether a file begins with a number alone on its line, as no JSON or YAML network does. */
export function isTopaloglu(bytes: Uint8Array): boolean {
  const [first] = decodeText(bytes.subarray(0, 1 << 16)).matchAll(CONTENT);
  return /^\s*[-+]?\d[\d\s.,;]*(#|$)/.test(first?.[0] ?? '');
}

class Lines {
  private readonly lines: string[];
  private number = 0;
  private words: string[] = [];
  private at = 0;

  constructor(
    text: string,
    private readonly source: string,
  ) {
    this.lines = text.split(/\r\n?|\n/);
  }

  get hasWords(): boolean {
    return this.at < this.words.length;
  }

  /** Moves to the next line that holds anything, and says whether there is one. */
  advance(): boolean {
    if (this.hasWords)
      this.fail(`has "${this.words[this.at].slice(0, SHOWN_CHARACTERS)}" left over at its end`);
    for (this.at = 0, this.words = []; !this.hasWords && this.number < this.lines.length;)
      this.words = this.lines[this.number++].split('#', 1)[0].match(/[[\]]|[^\s;[\]]+/g) ?? [];
    return this.hasWords;
  }

  next(what: string): this {
    if (!this.advance()) throw new InputError(`ends at line ${this.number}, before ${what}`, this.source);
    return this;
  }

  expect(word: string): void {
    if (this.words[this.at] !== word) this.refuse(`"${word}"`);
    this.at++;
  }

  amount(what: string, least: number, most: number, whole = false): number {
    const value = Number(this.words[this.at]?.replace(',', '.'));
    if (!(value >= least && value <= most) || (whole && !Number.isInteger(value)))
      this.refuse(`${what}, a ${whole ? 'whole ' : ''}number from ${least} to ${most}`);
    this.at++;
    return value;
  }

  whole(what: string, least = 0, most = 1e6): number {
    return this.amount(what, least, most, true);
  }

  fail(message: string): never {
    throw new InputError([{ field: `line ${this.number}`, message }], this.source);
  }

  private refuse(expected: string): never {
    const found = this.hasWords
      ? `"${this.words[this.at].slice(0, SHOWN_CHARACTERS)}"`
      : 'the end of the line';
    this.fail(`expected ${expected}, and found ${found}`);
  }
}

function readLegs(lines: Lines): PeriodProblem['legs'] {
  const count = lines.next('the number of legs').whole('the number of legs', 1, LIMITS.legs);
  const legs = new Map<string, number>();
  while (legs.size < count) {
    lines.next(`leg ${legs.size + 1} of ${count}`);
    const name = `${lines.whole("the leg's origin")}-${lines.whole("the leg's destination")}`;
    if (legs.has(name)) lines.fail(`the leg ${name} stands twice`);
    legs.set(name, lines.whole("the leg's seats", 1, LIMITS.seats));
  }
  return Array.from(legs, ([name, capacity]) => ({ name, capacity }));
}

const productName = (lines: Lines): [string, number, number] => {
  const [from, to, fareClass] = ['origin', 'destination', 'class'].map((part) =>
    lines.whole(`the product's ${part}`),
  );
  return [`[ ${from} ${to} ${fareClass} ]`, from, to];
};

function readProducts(lines: Lines, legs: PeriodProblem['legs'], periods: number) {
  const count = lines
    .next('the number of products')
    .whole('the number of products', 1, LIMITS.networkMarkets);
  const places = new Map(legs.map(({ name }, leg) => [name, leg]));
  const products = new Map<string, PeriodProblem['products'][number]>();
  while (products.size < count) {
    const [name, from, to] = productName(lines.next(`product ${products.size + 1} of ${count}`));
    if (products.has(name)) lines.fail(`the product ${name} stands twice`);
    if (from === to) lines.fail(`the product ${name} ends where it begins`);
    const taken = (from === 0 || to === 0 ? [`${from}-${to}`] : [`${from}-0`, `0-${to}`]).map(
      (leg) =>
        places.get(leg) ?? lines.fail(`the product ${name} takes the leg ${leg}, which does not exist`),
    );
    products.set(name, {
      legs: taken,
      fare: lines.amount('a fare', 0, 1e12),
      chances: new Float64Array(periods),
    });
  }
  return products;
}

export function parseTopaloglu(bytes: Uint8Array, source: string): PeriodProblem {
  if (bytes.length > LIMITS.documentBytes)
    throw new InputError(`is larger than the limit of ${LIMITS.documentBytes >> 20} MB`, source);
  const lines = new Lines(decodeText(bytes), source);
  const periods = lines.next('the number of periods').whole('the number of periods', 1, LIMITS.days);
  const legs = readLegs(lines);
  const products = readProducts(lines, legs, periods);
  for (let period = 0, first = 0; period < periods; period++) {
    const number = lines.next(`the last of its ${periods} periods`).whole("the period's number");
    if (period === 0) first = Math.min(1, number);
    if (number !== first + period) lines.fail(`expected period ${first + period}, and found ${number}`);
    const named = new Set<string>();
    let total = 0;
    while (lines.hasWords) {
      lines.expect('[');
      const [name] = productName(lines);
      lines.expect(']');
      const product = products.get(name) ?? lines.fail(`${name} is not among the products`);
      if (named.has(name)) lines.fail(`${name} stands twice`);
      named.add(name);
      total += product.chances[period] = lines.amount(`the probability of ${name}`, 0, 1);
    }
    if (total > 1 + ROUNDING)
      lines.fail(
        `its probabilities add up to ${total.toPrecision(4)}, but a period brings at most one request`,
      );
  }
  if (lines.advance()) lines.fail(`follows the last of the ${periods} periods`);
  return { periods, legs, products: [...products.values()] };
}
