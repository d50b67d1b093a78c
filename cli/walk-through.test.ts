import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectClose } from '../test/helpers/close.js';
import { scratchFolder, startFareloop } from '../test/helpers/command.js';
import { examples } from '../test/helpers/docs.js';

const PAGE = 'docs/your-bookings.md';

test('every command of the walk-through runs, and does what the page says', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'sample.yaml'), examples(PAGE, 'yaml')[0]);
  const printed: string[] = [];
  for (const line of examples(PAGE, 'sh').flatMap((block) => block.trim().split('\n'))) {
    const { status, stdout, stderr } = await startFareloop(line.split(' ').slice(1), { cwd }).done;
    expect({ line, status }).toEqual({ line, status: 0 });
    printed.push(stdout + stderr);
  }
  const [, imported, , backtest, withoutClosures, , , optimized, resumed] = printed;
  expect(imported).toMatch(/Used (\d+) of \1 rows/);
  expect(backtest).toMatch(/\nblend .*\nsmoothing /s);
  expect(withoutClosures).toContain('no closures changed the cheapest class');
  expect(optimized).toContain('Expected revenue');
  expect(resumed).toContain('Left out 180 departures');
  const { weekdayFactors } = JSON.parse(readFileSync(join(cwd, 'market.json'), 'utf8'));
  expectClose(weekdayFactors, [1.3, 0.9, 0.9, 1, 1.3, 0.7, 0.9], 0.15);
});
