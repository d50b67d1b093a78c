import { expect, test } from 'vitest';
import { describeConformance } from '../../test/suites/conformance.js';
import { createWasmBackend } from './backend.js';

describeConformance('wasm', createWasmBackend);

test('memory comes back zeroed, and open workspaces never share any', () => {
  const backend = createWasmBackend();
  const first = backend.open();
  first.createGaussian(5).covariance.fill(1);
  first.release();
  const [second, third] = [backend.open().createGaussian(5), backend.open().createGaussian(5)];
  third.covariance.fill(2);
  expect(new Set(second.covariance)).toEqual(new Set([0]));
});
