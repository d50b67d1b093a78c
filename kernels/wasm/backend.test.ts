import { expect, test } from 'vitest';
import { describeConformance } from '../../test/suites/conformance.js';
import type { Workspace } from '../backend.js';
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

test('memory is used again where it fits, and let go where it is too small', () => {
  const backend = createWasmBackend();
  const bufferOf = (workspace: Workspace, size: number) => workspace.createGaussian(size).covariance.buffer;
  const first = backend.open();
  const small = bufferOf(first, 5);
  first.release();
  const second = backend.open();
  expect(bufferOf(second, 5) === small).toBe(true);
  second.release();
  // While the large one is in use, nothing holds on to the small one.
  bufferOf(backend.open(), 1200);
  expect(bufferOf(backend.open(), 5) === small).toBe(false);
});
