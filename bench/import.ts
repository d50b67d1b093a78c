/*
 * Memory and CPU time for a million rows. Given a built checkout of an earlier release, it compares the time and the
 * history with that one's:
 *
 *   npm run bench -- import ../earlier
 */
import { createWriteStream, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { bookings, snapshots } from './lib/exports.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { fromRoot, runNode } from './lib/timing.js';

const TURNS = 3;
/** Makes a command print what it used as its last line. */
const USAGE =
  'data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))';
const LIST = '--departure flown --booked sold --price paid';
const [checkout] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));

function measure(root: string, file: string, flags: string) {
  const out = join(folder, 'history.csv');
  const printed = runNode(
    '--import',
    USAGE,
    join(root, 'dist/cli/main.js'),
    'import',
    join(folder, file),
    ...flags.split(' '),
    '--out',
    out,
  );
  const usage = JSON.parse(printed.trim().split('\n').at(-1)!) as NodeJS.ResourceUsage;
  return {
    seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: (usage.maxRSS * 1024) / 1e6,
    history: readFileSync(out, 'utf8'),
  };
}

function row(name: string, file: string, flags: string, earlier?: string): string[] {
  const turns = Array.from({ length: TURNS }, () =>
    [fromRoot(''), ...(earlier ? [earlier] : [])].map((root) => measure(root, file, flags)),
  );
  const [now, before] = turns[0].map(
    (_, side) => turns.map((turn) => turn[side]).sort((a, b) => a.seconds - b.seconds)[0],
  );
  const ratio = now.seconds / before?.seconds;
  return [
    name,
    `${figure(now.megabytes)} MB`,
    ...verdict(now.megabytes, atMost(500, ' MB')),
    duration(now.seconds),
    ...(before
      ? [
          `${figure(ratio)}×`,
          ...verdict(ratio, atMost(1)),
          now.history === before.history ? 'same' : 'DIFFERENT',
        ]
      : ['', '', '', '']),
  ];
}

try {
  await pipeline(bookings(5000), createWriteStream(join(folder, 'list.csv')));
  await pipeline(snapshots(10_000), createWriteStream(join(folder, 'totals.csv')));
  printTable('Importing a million rows', [
    ['file', 'peak memory', 'target', '', 'CPU time', 'against earlier', 'target', '', 'history'],
    row('bookings', 'list.csv', LIST, checkout),
    row('bookings, with --id', 'list.csv', `${LIST} --id locator --modified sold`),
    row(
      'running totals',
      'totals.csv',
      '--departure flown --lead lead --cumulative on_hand --market-column route',
      checkout,
    ),
  ]);
} finally {
  rmSync(folder, { recursive: true });
}
