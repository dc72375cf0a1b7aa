import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { play } from '../support/workflows.js';
import { labRunning } from './differential/compilers.mjs';

const folder = new URL('cases/', import.meta.url);
const read = (file: string) => readFileSync(new URL(file, folder), 'utf8');

// Each .txt is what .NET printed: see differential/record.mjs.
it.each(readdirSync(folder).filter((file) => file.endsWith('.cs')))('prints what .NET prints for %s', async (file) => {
  const name = file.slice(0, -3);
  const lab = scratch(labRunning({ [file]: read(file) }, `Cases.${name}.Program.Main();`));
  const { lines } = await play(join(lab, 'main.bonsai'));
  expect(lines.map((line) => line.replace(/\r$/, ''))).toEqual(read(`${name}.txt`).split(/\r?\n/).slice(0, -1));
});
