import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './scripts/lint-layers.mjs';

export default typescript.config(
  { ignores: ['dist', '**/node_modules', 'test/conformance/*/', '**/simd/binaries.js'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  {
    files: ['src/**/*.ts', 'operators/**/*.ts'],
    plugins: { shohin: { rules: { layers } } },
    rules: {
      'shohin/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'no-console': 'error',
    },
  },
  { files: ['src/viewer/page/**'], languageOptions: { globals: globals.browser } },
);
