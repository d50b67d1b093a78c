import { expect, test } from 'vitest';
import { COMMANDS, createProgram } from '../dist/cli/program.js';
import { fareloop } from '../test/helpers/command.js';
// The built file, because a command is imported by the name that it has there.

const commands = await Promise.all(
  Object.keys(COMMANDS).map(async (name) =>
    (await createProgram([name])).commands.find((command) => command.name() === name)!,
  ),
);

test('the commands and flags are those that were promised', async () => {
  const lines = commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags, mandatory, argChoices, defaultValue }) =>
      [
        `  ${flags}`,
        mandatory && 'required',
        argChoices?.join('|'),
        defaultValue !== undefined && `= ${defaultValue}`,
      ]
        .filter(Boolean)
        .join(' '),
    ),
  ]);
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('../test/fixtures/flags.txt');
});

test.each(commands.map((command) => [command.name(), command] as const))(
  'the help of %s has an example',
  (name, command) => {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Example:\\n.*fareloop ${name}`));
  },
);

test.each([
  [[]],
  [['rnu']],
  [['run']],
  [['run', 'quick', '--workers', '0']],
  [['optimize', '--markt', 'domestic']],
])('wrong usage %j exits with status 2', async (words) => {
  expect(await fareloop(...words)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/error:|Usage:/),
  });
});
