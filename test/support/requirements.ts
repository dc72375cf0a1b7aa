import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TestContext } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export const isWindows = process.platform === 'win32';

/** Skips the test on Windows, which does not have `what`. */
export function needsPosix(context: TestContext, what: string): void {
  context.skip(isWindows, `Windows has no ${what}`);
}

/** Skips the test, saying why. CI has to provide everything, so there it fails instead. */
export function lacks(context: TestContext, what: string): never {
  if (process.env.CI === 'true') throw new Error(`${what} is missing, and CI must provide it`);
  return context.skip(`${what} is missing`);
}

/** A path under `../shared`. */
export function needsShared(context: TestContext, ...parts: string[]): string {
  const path = join(projectRoot, '..', 'shared', ...parts);
  return existsSync(path) ? path : lacks(context, join('..', 'shared', ...parts));
}

/** The full path of a program on PATH. */
export function needsProgram(context: TestContext, name: string): string {
  const file = isWindows ? `${name}.exe` : name;
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, file));
  return candidates.find((path) => existsSync(path)) ?? lacks(context, name);
}
