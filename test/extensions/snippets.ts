import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/requirements.js';

/** The code blocks of a page under docs/. */
export function snippetsOf(page: string) {
  const text = readFileSync(join(projectRoot, 'docs', page), 'utf8');
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));
}

/** The modules of the guide to extensions whose paths, in their first lines, start with `folder`. */
export function modulesOfGuide(folder: string, into = folder): Record<string, string> {
  const named = snippetsOf('extending.md').filter(({ code }) => code.startsWith(`// ${folder}/`));
  return Object.fromEntries(named.map(({ code }) => [code.split('\n')[0].replace(`// ${folder}`, into), code]));
}
