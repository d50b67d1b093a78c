import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseStudy } from '../../experiments/study.js';
import { InputError, optionError } from './input-error.js';
import { optionName, respell } from './option-name.js';
import { parseWith, unknownName } from './parse.js';

test('built-in names take any letter case, and what was given stays as it was', () => {
  const given = {
    markets: ['Domestic'],
    estimators: ['UKF', { type: 'PF', proposal: 'Prior', label: 'UKF too' }],
    availability: 'EXACT',
  };
  const before = structuredClone(given);
  expect(parseStudy(given)).toEqual(
    parseStudy({
      markets: ['domestic'],
      estimators: ['ukf', { type: 'pf', proposal: 'prior', label: 'UKF too' }],
      availability: 'exact',
    }),
  );
  expect(given).toEqual(before);
  expect(() => parseStudy({ ...given, estimators: ['UFK'] })).toThrow(
    /^estimators\[0\]: unknown estimator "UFK"/,
  );
});

test.each([
  [z.array(z.number()).max(2), [1, 2, 3], 'must hold at most 2 entries, and holds 3'],
  [z.number().positive(), 0, 'must be above 0'],
  [z.number(), '3', 'must be a number, not the text "3"'],
  [z.int(), 1.5, 'must be a whole number, not 1.5'],
])('a limit is told in plain words, case %#', (schema, input, message) => {
  expect(() => parseWith(schema, input)).toThrow(message);
});

test("an error carries its option, which a front respells outside the user's own text", () => {
  const error = new InputError(`"\`dates\`" is ambiguous; give ${optionName('asOf', '2026-01-01')}`);
  expect(error.issues[0].option).toBe('asOf');
  expect(respell(error.message, (name, value) => `${name}=${value}`)).toBe(
    '"`dates`" is ambiguous; give asOf=2026-01-01',
  );
  expect(optionError('pool', 'is too large').message).toBe('`pool`: is too large');
});

test.each([
  ['ufk', 'ukf'],
  ['replicatons', 'replications'],
  ['reps', 'replications'],
  ['capacity', undefined],
  ['fcfs', undefined],
  ['dp', undefined],
])('for %s it suggests %s', (name, suggested) => {
  const message = unknownName('key', name, ['policy', 'lp', 'pf', 'ukf', 'replications']);
  expect(/did you mean "(.*)"/.exec(message)?.[1]).toBe(suggested);
  expect(message).toContain('Known: policy, lp');
});
