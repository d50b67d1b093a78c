import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { answerOf, fareloop, fromRoot, MAIN, scratchFolder, start } from '../../test/helpers/command.js';
import { small } from '../../test/helpers/markets.js';

async function finishedRun() {
  const scratch = scratchFolder();
  const [study, folder] = [join(scratch, 'study.json'), join(scratch, 'run')];
  writeFileSync(
    study,
    JSON.stringify({
      markets: [small],
      estimators: ['mle', 'ukf'],
      replications: 2,
      departures: 6,
      burnIn: 2,
    }),
  );
  return { folder, summary: await answerOf('run', study, '--out', folder, '--workers', '1') };
}

const drawn = (folder) =>
  ['report.html', ...readdirSync(join(folder, 'figures')).map((name) => join('figures', name))].map(
    (name) => [name, readFileSync(join(folder, name), 'utf8')],
  );

test('report redraws what run drew, and needs no eval, which a Worker forbids', async () => {
  const { folder, summary } = await finishedRun();
  const before = drawn(folder);
  for (const name of ['report.html', 'figures']) rmSync(join(folder, name), { recursive: true });
  const words = ['--disallow-code-generation-from-strings', MAIN, 'report', folder, '--json'];
  const { status, stdout, stderr } = await start(process.execPath, words).done;
  expect({ status, stderr }).toEqual({
    status: 0,
    stderr: `\nThe report is in ${join(folder, 'report.html')}\n`,
  });
  expect(JSON.parse(stdout)).toEqual(summary);
  expect(drawn(folder)).toEqual(before);
});

test('an unfinished run, and a folder without one, are refused with the reason', async () => {
  const folder = scratchFolder();
  cpSync(fromRoot('test/fixtures/run-v1'), folder, { recursive: true });
  writeFileSync(join(folder, 'simulations.jsonl'), '');
  expect(await fareloop('report', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('run the study again'),
  });
  expect(await fareloop('report', scratchFolder())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is not the folder of a run'),
  });
});
