import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot, startFareloop } from './command.js';

async function outputOf(line: string, cwd: string): Promise<string> {
  const [program, ...words] = line.split(' ');
  if (program === 'head')
    return `${readFileSync(join(cwd, words[2]), 'utf8').split('\n').slice(0, Number(words[1])).join('\n')}\n`;
  const { status, stdout, stderr } = await startFareloop(words, { cwd }).done;
  if (status !== 0) throw new Error(`${line}: exit status ${status}: ${stderr}`);
  return stdout;
}

/** A page of the manual in which each `$ command` of a console block is followed by what it prints today. */
export async function withOutputs(page: string, cwd: string): Promise<string> {
  const pieces = readFileSync(fromRoot(page), 'utf8').split(/(?<=^```console\n)(.*?)(?=^```)/ms);
  for (let at = 1; at < pieces.length; at += 2) {
    let block = '';
    for (const [, line] of pieces[at].matchAll(/^\$ (.*)/gm))
      block += `$ ${line}\n${await outputOf(line, cwd)}`;
    pieces[at] = block;
  }
  return pieces.join('');
}
