import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\s*-?\d+\s*$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export const jsonOption = (): Option => new Option('--json', 'print the result as JSON');

export const marketOption = (): Option =>
  new Option('--market <market>', "a market file, or a built-in market's name").makeOptionMandatory();

export const marketsOption = (): Option =>
  new Option(
    '--market <market>',
    "a market file, a built-in market's name, or a folder with a file for each market",
  ).makeOptionMandatory();

export const seedOption = (): Option =>
  new Option('--seed <n>', 'the seed of all random numbers').argParser(
    wholeNumber(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  );

export const backendOption = (): Option =>
  new Option('--backend <name>', 'where the kernels run').choices(['auto', 'wasm', 'gpu']).default('auto');

export const workersOption = (): Option =>
  new Option('--workers <n>', 'threads to compute on (default: one per core)').argParser(
    wholeNumber(1, 1024),
  );

export const checkpointOption = (): Option =>
  new Option('--checkpoint <seconds>', 'how often a long simulation saves its state; 0 for never')
    .argParser(wholeNumber(0, 1_000_000))
    .default(180);

export const example = (...lines: string[]): string =>
  `\nExample:\n${lines.map((line) => `  ${line}`).join('\n')}`;

export const eventsOption = (): Option =>
  new Option(
    '--events <file>',
    'a table of date and name: the dates of one name share a factor, which is learnt',
  );
