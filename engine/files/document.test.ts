import { expect, test } from 'vitest';
import { bytesOf } from '../../test/helpers/histories.js';
import { parseDocument } from './document.js';

const parse = (text: string) => parseDocument(bytesOf(text), 'market.json');

test.each([
  '```json\n{"name": "é"}\n```\n',
  '// from the wiki\r\n{"name": "é"}',
  'name:\u00a0é',
  'name: e\u0301',
])('%j is read as it was meant', async (text) => {
  expect(await parse(text)).toEqual({ name: 'é' });
});

test.each([
  ['{"name": "a" "capacity": 3}', /is not valid JSON/],
  ['&loop [*loop]', /nests deeper/],
  [`${'- '.repeat(5000)}1`, /nests deeper/],
  [JSON.stringify(Array(100_001).fill(0)), /more than 100000 values/],
])('refuses with the cause (%#)', async (text, message) => {
  await expect(parse(text)).rejects.toThrow(message);
});
