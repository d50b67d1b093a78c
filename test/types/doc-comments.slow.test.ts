import ts from 'typescript';
import { expect, test } from 'vitest';
import { fromRoot } from '../helpers/command.js';

test('every export has a doc comment with an example', () => {
  const entries = ['dist/index.d.ts', 'dist/gpu.d.ts'].map(fromRoot);
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
  const checker = program.getTypeChecker();
  const exported = entries.flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
  );
  const bare = exported
    .map((alias) => checker.getAliasedSymbol(alias))
    .filter(
      (symbol) =>
        symbol.getDocumentationComment(checker).length === 0 ||
        !symbol.getJsDocTags().some(({ name }) => name === 'example'),
    );
  expect(exported.length).toBeGreaterThan(30);
  expect(bare.map(({ name }) => name)).toEqual([]);
});
