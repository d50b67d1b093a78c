import { expect, test } from 'vitest';
import { isTopaloglu, parseTopaloglu } from './topaloglu.js';

const FILE = `# periods
2

# legs
2
1 0 3
0 2 4
3
1 0 0 24.0
0 2 0 30
1 2 1 96.5
0\t[ 1 0 0 ]\t0.5\t[ 0 2 0 ]\t2.5E-1\t[ 1 2 1 ]\t0.0\t
1\t[ 1 2 1 ]\t1.0
`;
const bytes = (text: string) => new TextEncoder().encode(text);
const read = (text: string) => parseTopaloglu(bytes(text), 'rm.txt');

test('a trip between two spokes takes the leg to the hub and the leg from it', () => {
  expect(read(FILE)).toEqual({
    periods: 2,
    legs: [
      { name: '1-0', capacity: 3 },
      { name: '0-2', capacity: 4 },
    ],
    products: [
      { legs: [0], fare: 24, chances: Float64Array.of(0.5, 0) },
      { legs: [1], fare: 30, chances: Float64Array.of(0.25, 0) },
      { legs: [0, 1], fare: 96.5, chances: Float64Array.of(0, 1) },
    ],
  });
});

test.each([
  ['Windows line ends and a byte-order mark', bytes(`\uFEFF${FILE.replaceAll('\n', '\r\n')}`)],
  ['old Mac line ends', bytes(FILE.replaceAll('\n', '\r'))],
  ['UTF-16', new Uint8Array(Buffer.from(`\uFEFF${FILE}`, 'utf16le'))],
  ['decimal commas', bytes(FILE.replaceAll('.', ','))],
  [
    'tight brackets and comments at the end of a line',
    bytes(FILE.replaceAll('[ ', '[').replaceAll(' ]', ']').replace('2\n', '2 # of them\n')),
  ],
  ['periods counted from 1', bytes(FILE.replace('\n1\t[', '\n2\t[').replace('\n0\t[', '\n1\t['))],
])('%s make no difference', (_, saved) => {
  expect(isTopaloglu(saved)).toBe(true);
  expect(parseTopaloglu(saved, 'rm.txt')).toEqual(read(FILE));
});

test.each(['{"legs": []}', '# 2 legs\nlegs: []', ''])('%j is not taken for such a problem', (text) => {
  expect(isTopaloglu(bytes(text))).toBe(false);
});

test.each([
  [
    '0 2 4',
    '0 2 many',
    'rm.txt: line 7: expected the leg\'s seats, a whole number from 1 to 5000, and found "many"',
  ],
  ['0 2 4', '1 0 4', 'line 7: the leg 1-0 stands twice'],
  ['0 2 4', '0 2 4 9', 'line 7: has "9" left over'],
  ['0 2 0 30', '0 3 0 30', 'line 10: the product [ 0 3 0 ] takes the leg 0-3, which does not exist'],
  ['0 2 0 30', '1 0 0 30', 'line 10: the product [ 1 0 0 ] stands twice'],
  ['0 2 0 30', '2 2 0 30', 'line 10: the product [ 2 2 0 ] ends where it begins'],
  ['0 2 0 30', '0 2 0', 'line 10: expected a fare'],
  ['2.5E-1', '0.6', 'line 12: its probabilities add up to 1.100'],
  ['2.5E-1', '-0.1', 'line 12: expected the probability of [ 0 2 0 ]'],
  ['[ 0 2 0 ]', '[ 0 2 7 ]', 'line 12: [ 0 2 7 ] is not among the products'],
  ['[ 0 2 0 ]', '[ 1 0 0 ]', 'line 12: [ 1 0 0 ] stands twice'],
  ['[ 0 2 0 ]', '[ 0 2 0', 'line 12: expected "]"'],
  ['\n1\t[', '\n5\t[', 'line 13: expected period 1, and found 5'],
  ['# periods\n2', '# periods\n3', 'ends at line 14, before the last of its 3 periods'],
  ['# periods\n2', '# periods\n1', 'line 13: follows the last of the 1 periods'],
  [
    '# periods\n2',
    '# periods\n1000000000',
    'line 2: expected the number of periods, a whole number from 1 to 1500',
  ],
])('%j written as %j is refused with its place', (right, wrong, message) => {
  expect(() => read(FILE.replace(right, wrong))).toThrow(message);
});
