import { expect, test } from 'vitest';
import { systems } from '../engine/parts/systems.js';
import { estimators } from '../engine/parts/table.js';
import { builtInStudies } from '../experiments/studies.js';
import { ESTIMATOR_DESCRIPTIONS, STUDY_QUESTIONS } from './descriptions.js';

test('every built-in estimator and study is described, and nothing else', () => {
  expect(Object.keys(ESTIMATOR_DESCRIPTIONS).sort()).toEqual(
    Object.keys({ ...estimators, ...systems }).sort(),
  );
  expect(Object.keys(STUDY_QUESTIONS).sort()).toEqual([...builtInStudies.keys()].sort());
});
