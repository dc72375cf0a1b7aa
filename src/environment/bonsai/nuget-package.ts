import { MEGABYTE } from '../../support/text-file.js';

/** Of a package, and of an assembly in one. */
export const MAX_PACKAGE_BYTES = 512 * MEGABYTE;

export interface PackageIdentity {
  readonly id: string;
  readonly version: string;
}

/** The one spelling that NuGet gives to `1.0`, `1.00.0.0` and `1.0.0+build`. Undefined for what is not a version. */
export function normalVersion(version: string): string | undefined {
  const [, numbers, label = ''] = /^(\d+(?:\.\d+){0,3})(-[\w.-]+)?(?:\+[\w.-]+)?$/.exec(version) ?? [];
  if (numbers === undefined) return undefined;
  const [major, minor = 0, patch = 0, revision = 0] = numbers.split('.').map(Number);
  return [major, minor, patch, ...(revision === 0 ? [] : [revision])].join('.') + label.toLowerCase();
}

/** `id.version`, as feeds spell it. */
export function normalName({ id, version }: PackageIdentity): string {
  return `${id.toLowerCase()}.${normalVersion(version)}`;
}

/** Whether `name` is some spelling of `Id.Version`. */
export function isPackageNamed(name: string, { id, version }: PackageIdentity): boolean {
  const hasId = name.toLowerCase().startsWith(`${id.toLowerCase()}.`);
  return hasId && normalVersion(name.slice(id.length + 1)) === normalVersion(version);
}
