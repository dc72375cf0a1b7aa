import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TOOLS = ['cli', 'testing', 'viewer'];
const ABOVE_ENGINE = [...TOOLS, 'api', 'operators'];
const ENGINE = ['compiler', 'runtime'];
const WORKFLOW = [...ABOVE_ENGINE, ...ENGINE, 'document'];

/** Imports point one way: each folder, with what it may not import. */
const LAYERS = {
  operators: [...TOOLS, 'api'],
  'src/api': TOOLS,
  'src/environment': ABOVE_ENGINE,
  'src/compiler': ABOVE_ENGINE,
  'src/runtime': ABOVE_ENGINE,
  'src/document': [...ABOVE_ENGINE, ...ENGINE, 'expression', 'rxjs'],
  'src/expression': [...WORKFLOW, 'rxjs'],
  'src/dotnet': [...WORKFLOW, 'expression', 'rxjs'],
  'src/schema': [...WORKFLOW, 'rxjs'],
  'src/recording': [...WORKFLOW, 'rxjs'],
  'src/decoder': [...WORKFLOW, 'expression', 'rxjs'],
  'src/tensor': [...WORKFLOW, 'expression', 'decoder', 'rxjs'],
};

export default typescript.config(
  { ignores: ['dist', '**/node_modules', 'test/conformance/*/'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  {
    files: ['src/**/*.ts', 'operators/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'no-console': 'error',
    },
  },
  { files: ['src/viewer/page/**'], languageOptions: { globals: globals.browser } },
  ...Object.entries(LAYERS).map(([folder, barred]) => ({
    files: [`${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: `^((\\.\\./)+(src/)?)?(${barred.join('|')})(/|$)`, message: `${folder} sits below that folder.` },
          ],
        },
      ],
    },
  })),
);
