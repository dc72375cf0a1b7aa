// The linter's rule that imports point one way. Whatever is not listed here is refused.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** From the top down. A folder may import from the lines below its own. */
const LINES = [
  ['src/index.ts'],
  ['src/cli'],
  ['src/batch', 'src/testing', 'src/viewer'],
  ['src/api'],
  ['operators/index.ts'],
  ['operators/*'],
  ['operators/kit'],
  ['src/environment'],
  ['src/project'],
  ['src/compiler'],
  ['src/transport'],
  ['src/runtime'],
  ['src/expression', 'src/csharp', 'src/schema', 'src/harp'],
  ['src/dotnet'],
  ['src/recording'],
  ['src/decoder'],
  ['src/document', 'src/tensor'],
  ['src/support'],
];

/** These need no workflow, so they may import less than their line would allow. */
const LIBRARIES = {
  'src/expression': ['src/dotnet', 'src/support'],
  'src/csharp': ['src/dotnet', 'src/support'],
  'src/schema': ['src/dotnet', 'src/support'],
  'src/harp': ['src/dotnet', 'src/support'],
  'src/dotnet': ['src/support'],
  'src/recording': ['src/decoder', 'src/tensor', 'src/support'],
  'src/decoder': ['src/tensor', 'src/support'],
};

const areaOf = (file) => relative(root, file).split(sep).slice(0, 2).join('/').replace(/\.js$/, '.ts');

function lineOf(area) {
  const line = LINES.findIndex((areas) => areas.includes(area));
  return line < 0 && area.startsWith('operators/') ? lineOf('operators/*') : line;
}

function mayImport(from, to) {
  if (to === 'rxjs') return lineOf(from) <= lineOf('src/runtime');
  return from === to || (LIBRARIES[from]?.includes(to) ?? lineOf(to) > lineOf(from));
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = areaOf(context.filename);
    const report = (node, message) => context.report({ node, message });
    const check = (node) => {
      const source = node.source ?? node.argument?.literal;
      if (source == null) return;
      if (source.type === 'TemplateLiteral')
        return report(node, 'write the path of an import out, so that it can be checked');
      const path = typeof source.value === 'string' ? source.value : '';
      const own = path.startsWith('.') ? areaOf(resolve(dirname(context.filename), path)) : undefined;
      const to = own ?? (/^rxjs\b/.test(path) ? 'rxjs' : /^shohin\b/.test(path) ? 'src/index.ts' : undefined);
      if (to !== undefined && !mayImport(from, to)) report(node, `${from} may not import ${to}`);
    };
    const kinds = [
      'ImportDeclaration',
      'ImportExpression',
      'ExportAllDeclaration',
      'ExportNamedDeclaration',
      'TSImportType',
    ];
    if (lineOf(from) < 0) return { Program: (node) => report(node, `${from} has no line in scripts/lint-layers.mjs`) };
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};
