import { expect, test } from 'vitest';
import { fromRoot, start } from '../helpers/command.js';

test('programs of the first release compile against the built package, and mistakes do not', async () => {
  const words = [fromRoot('node_modules/typescript/bin/tsc'), '-p', fromRoot('test/types')];
  expect(await start(process.execPath, words).done).toMatchObject({ status: 0, stdout: '' });
});
