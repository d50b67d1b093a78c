import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectClose } from '../test/helpers/close.js';
import { fromRoot, scratchFolder, startFareloop } from '../test/helpers/command.js';
import { rowsOf } from '../test/helpers/histories.js';

const PAGE = 'docs/your-bookings.md';
/** A block of commands, and the block of output that may follow it. */
const STEP = /^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?/gms;

/** As many lines from each end as the page shows around its `…`. */
function excerpt(printed: string, shown: string): string {
  const [lines, shownLines] = [printed, shown].map((text) => text.trimEnd().split('\n'));
  const cut = shownLines.indexOf('…');
  const kept =
    cut < 0
      ? lines
      : [...lines.slice(0, cut), '…', ...lines.slice(lines.length - (shownLines.length - cut - 1))];
  return `${kept.join('\n')}\n`;
}

// `vitest -u` writes the outputs into the page.
test('every command of the walk-through runs, and prints what the page shows', async () => {
  const cwd = scratchFolder();
  const written = (name: string) => readFileSync(join(cwd, name), 'utf8');
  copyFileSync(fromRoot('examples/tutorial/sample.yaml'), join(cwd, 'sample.yaml'));
  const page = readFileSync(fromRoot(PAGE), 'utf8');
  let asRun = page;
  for (const [step, commands, shown] of page.matchAll(STEP)) {
    let printed = '';
    for (const line of commands.trim().split('\n')) {
      const { status, stdout } = await startFareloop(line.split(' ').slice(1), { cwd }).done;
      expect({ line, status }).toEqual({ line, status: 0 });
      printed = stdout;
    }
    if (shown !== undefined)
      asRun = asRun.replace(
        step,
        () => `\`\`\`sh\n${commands}\`\`\`\n\n\`\`\`text\n${excerpt(printed, shown)}\`\`\`\n`,
      );
  }
  await expect(asRun).toMatchFileSnapshot(fromRoot(PAGE));

  const { weekdayFactors, cancellation } = JSON.parse(written('recorded.json'));
  expectClose(weekdayFactors, [1.3, 0.9, 0.9, 1, 1.3, 0.7, 0.9], 0.15);
  expectClose(
    [...cancellation.rate[2], ...cancellation.noShow],
    [0.1, 0.05, 0.02, 0.08, 0.04, 0.02],
    0,
    0.025,
  );
  expect(rowsOf(written('morning/forecast.csv'))).toHaveLength(1 + 60);
  expect(written('morning/report.html')).toContain('<svg');
});
