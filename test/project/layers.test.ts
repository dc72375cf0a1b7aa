import { ESLint } from 'eslint';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../support/requirements.js';

const eslint = new ESLint({ cwd: projectRoot });

async function refusals(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.filter(({ ruleId, fatal }) => fatal || ruleId === 'shohin/layers').map(({ message }) => message);
}

describe('the linter', () => {
  it.each([
    ['src/runtime/a.ts', "import '../compiler/node.js';", 'src/runtime may not import src/compiler'],
    ['src/support/a.ts', "export * from '../api/run.js';", 'src/support may not import src/api'],
    ['src/api/a.ts', "await import('../index.js');", 'src/api may not import src/index.ts'],
    ['src/api/a.ts', "export type A = import('../viewer/index.js').RunView;", 'src/api may not import src/viewer'],
    ['src/schema/a.ts', "import type { A } from '../expression/index.js';", 'src/schema may not import src/expression'],
    ['src/decoder/backends/a.ts', "import 'rxjs';", 'src/decoder may not import rxjs'],
    ['operators/osc/a.ts', "export { a } from '../io/index.js';", 'operators/osc may not import operators/io'],
    ['operators/kit/a.ts', "import '../osc/index.js';", 'operators/kit may not import operators/osc'],
    ['src/api/a.ts', "import '../../test/support/scratch.js';", 'src/api may not import test/support'],
    ['src/new/a.ts', 'export {};', 'src/new has no line in scripts/lint-layers.mjs'],
  ])('refuses in %s: %s', async (file, code, message) => {
    expect(await refusals(file, code)).toEqual([message]);
  });

  it('allows an import from below', async () => {
    const code = "import '../kit/named.js'; import './wire.js'; await import('../../src/runtime/index.js');";
    expect(await refusals('operators/osc/a.ts', code)).toEqual([]);
  });
});
