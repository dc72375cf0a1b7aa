import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeWholeFile } from '../support/whole-file.js';
import { WORK } from './layout.js';

/** Makes the environment's scratch folder. It hides itself from git, since the environment may be Bonsai's alone. */
export function makeWorkFolder(environment: string): string {
  const ignore = join(environment, WORK, '.gitignore');
  if (!existsSync(ignore)) writeWholeFile(ignore, '*\n');
  return join(environment, WORK);
}
