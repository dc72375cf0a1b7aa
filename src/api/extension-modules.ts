import { readdirSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isOperatorDefinition } from '../compiler/define-operator.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { MEGABYTE, readTextFile } from '../support/text-file.js';

const ENTRY_POINTS = ['shohin', 'shohin/decoder', 'shohin/schema'];
const MODULE = /\.[cm]?[jt]s$/;
const NOT_AN_EXTENSION = /\.(d|test|spec|config)\.[cm]?[jt]s$/;

/** The module at `path`, or those directly in it if it is a folder. */
export function modulesAt(path: string): string[] {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory() !== true) return [path];
  const names = readdirSync(path).filter((name) => MODULE.test(name) && !NOT_AN_EXTENSION.test(name));
  return names.sort().map((name) => join(path, name));
}

/** Runs a user's JavaScript or TypeScript module, and returns all that it exports, with lists opened. */
export async function importExports(file: string): Promise<unknown[]> {
  if (statSync(file, { throwIfNoEntry: false }) === undefined) {
    throw new ShohinError('bad-extension', 'there is no such module or folder', { file: shownPath(file) });
  }
  const { createJiti } = await import('jiti');
  const virtualModules = await providedModules();
  const jiti = createJiti(file, { fsCache: false, moduleCache: false, interopDefault: false, virtualModules });
  try {
    if (!MODULE.test(file)) throw new Error('it is not a JavaScript or TypeScript module');
    // Left to Node, the module would get whichever copy of shohin is installed near it, or none.
    const loading = { filename: realpathSync(file), async: true, forceTranspile: true };
    const module: unknown = await jiti.evalModule(readTextFile(file, 64 * MEGABYTE), loading);
    return [...new Set(valuesOf(module).flatMap((value) => (isOperatorTable(value) ? valuesOf(value) : value)))];
  } catch (cause) {
    const hint = cause instanceof ShohinError ? cause.hint : undefined;
    const message = `cannot load this extension: ${causeOf(cause).split('\n')[0].trim()}`;
    const line = lineIn(realpathSync(file), cause);
    throw new ShohinError('bad-extension', message, { file: shownPath(file), line, hint, cause });
  }
}

/** A lab's folder need not have these installed, and a module must share this copy's classes. */
async function providedModules(): Promise<Record<string, unknown>> {
  const require = createRequire(import.meta.url);
  // Node resolves a package's own name to that package, so this is the copy that is running.
  const entries = await Promise.all(ENTRY_POINTS.map(async (name) => [name, await import(name)]));
  return {
    ...Object.fromEntries(entries),
    get rxjs(): unknown {
      return require('rxjs');
    },
    get 'rxjs/operators'(): unknown {
      return require('rxjs/operators');
    },
  };
}

const valuesOf = (exported: unknown): unknown[] =>
  isOperatorDefinition(exported) ? [exported] : Object.values(exported ?? {});

/** As in `export default { Camera, Valve }`. */
const isOperatorTable = (value: unknown): boolean =>
  typeof value === 'object' && valuesOf(value).some(isOperatorDefinition);

function lineIn(file: string, error: unknown): number | undefined {
  const trace = error instanceof Error ? `${error.message}\n${error.stack}` : '';
  const at = trace.indexOf(`${file}:`);
  return at < 0 ? undefined : parseInt(trace.slice(at + file.length + 1), 10) || undefined;
}
