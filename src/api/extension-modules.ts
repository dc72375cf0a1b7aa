import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { causeOf, ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';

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
  const [{ createJiti }, shohin, decoder] = await Promise.all([
    import('jiti'),
    import('../index.js'),
    import('../decoder/index.js'),
  ]);
  // A lab's folder need not have these installed, and the module must share this copy's classes.
  const jiti = createJiti(file, {
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    virtualModules: { shohin, 'shohin/decoder': decoder },
    alias: { rxjs: dirname(createRequire(import.meta.url).resolve('rxjs/package.json')) },
  });
  try {
    const exported = Object.values((await jiti.import(file)) as object) as unknown[];
    return [...new Set(exported.flat())];
  } catch (cause) {
    const hint = cause instanceof ShohinError ? cause.hint : undefined;
    const message = `cannot load this extension: ${causeOf(cause).split('\n')[0].trim()}`;
    throw new ShohinError('bad-extension', message, { file: shownPath(file), line: lineIn(file, cause), hint, cause });
  }
}

function lineIn(file: string, error: unknown): number | undefined {
  const trace = error instanceof Error ? `${error.message}\n${error.stack}` : '';
  const at = trace.indexOf(`${file}:`);
  return at < 0 ? undefined : parseInt(trace.slice(at + file.length + 1), 10) || undefined;
}
