import { expect, test } from 'vitest';
import { expectClose } from '../test/helpers/close.js';
import { exp, log } from './portable-math.js';
import { Random, randomKey, threefry } from './random.js';

test.each([
  [0, [0x6b200159, 0x99ba4efe]],
  [-1, [0x1cb996fc, 0xbb002be7]],
])('Threefry gives the known answer for words that are all %s', (word, answer) => {
  const out = new Int32Array(2);
  threefry(word, word, word, word, out);
  expect([...new Uint32Array(out.buffer)]).toEqual(answer);
});

test('a step draws the same whatever was drawn before it', () => {
  const used = new Random(randomKey(1, 'a'));
  used.normal();
  expect(used.seek(7).uniform()).toBe(new Random(randomKey(1, 'a')).seek(7).uniform());
  expect(randomKey(1, 'ab')).not.toEqual(randomKey('1a', 'b'));
});

test('normal draws have the first four moments', () => {
  const random = new Random(randomKey(1));
  const draws = Array.from({ length: 200_000 }, () => random.normal());
  for (const [power, moment, variance] of [
    [1, 0, 1],
    [2, 1, 2],
    [3, 0, 15],
    [4, 3, 96],
  ]) {
    expectClose(
      [draws.reduce((sum, draw) => sum + draw ** power, 0) / draws.length],
      [moment],
      0,
      4 * Math.sqrt(variance / draws.length),
    );
  }
});

test("the portable exp and log agree with the host's to the last digits", () => {
  const exponents = Array.from({ length: 14_001 }, (_, step) => (step - 7000) * 0.1009);
  expectClose(exponents.map(exp), exponents.map(Math.exp), 5e-16);
  const values = [...exponents.map(Math.exp), 1 + 1e-12, 5e-324, 1.7e308];
  expectClose(values.map(log), values.map(Math.log), 5e-16);
  expect([exp(-1e9), exp(1e9), exp(NaN), log(0), log(-1), log(Infinity)]).toEqual([
    0,
    Infinity,
    NaN,
    -Infinity,
    NaN,
    Infinity,
  ]);
});
