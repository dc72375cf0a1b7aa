import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_WORKFLOW_BYTES } from '../../support/limits.js';
import { shownPath } from '../../support/paths.js';
import { readTextFile } from '../../support/text-file.js';
import { findEnvironment } from '../find.js';
import { PACKED_INCLUDES } from '../layout.js';
import type { IncludedFile } from './package-contents.js';

/** Where a portable copy keeps a package's workflow, from its environment's folder. */
export function packedIncludePath(assembly: string, resource: string): string {
  return join(PACKED_INCLUDES, encodeURIComponent(`${assembly}.${resource}`));
}

export function packedInclude(folder: string, assembly: string, resource: string): IncludedFile | undefined {
  const environment = findEnvironment(folder);
  const file = environment && join(environment, packedIncludePath(assembly, resource));
  if (file === undefined || !existsSync(file)) return undefined;
  return { file, text: readTextFile(file, MAX_WORKFLOW_BYTES, shownPath(file)) };
}
