import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { generatedDocs } from '../../scripts/generated-docs.mjs';
import { CODES_BY_TOPIC } from '../../src/support/codes/index.js';

const codes = Object.values(CODES_BY_TOPIC).flatMap(Object.keys);

it('lists each error code once', () => {
  expect(codes.filter((code, at) => codes.indexOf(code) !== at)).toEqual([]);
});

it('keeps every code that has been released', () => {
  const released = readFileSync(new URL('fixtures/released-codes.txt', import.meta.url), 'utf8')
    .trim()
    .split(/\s+/);
  expect(released.filter((code) => !codes.includes(code))).toEqual([]);
});

it('has the generated pages up to date, as npm run docs leaves them', async () => {
  for (const [file, text] of Object.entries(await generatedDocs())) expect(readFileSync(file, 'utf8')).toBe(text);
});
