// System.IO.Path, on text alone. Workflows are written on Windows, so both slashes separate on every system.

const ROOT = /^(?:\\\\[^\\/]+(?:[\\/][^\\/]+)?|[a-z]:(?:[\\/]|$)|[\\/])/i;

const lastSeparator = (path: string): number => Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'));
const rootLength = (path: string): number => ROOT.exec(path)?.[0].length ?? 0;
const nameStart = (path: string): number => Math.max(rootLength(path), lastSeparator(path) + 1);

/** Where the extension's dot is, or the length of the path if there is none. */
function extensionStart(path: string): number {
  const dot = path.lastIndexOf('.');
  return dot >= nameStart(path) ? dot : path.length;
}

export function rootOf(path: string): string | null {
  return path === '' ? null : path.slice(0, rootLength(path));
}

export function folderOf(path: string): string | null {
  const root = rootLength(path);
  if (path.length === root) return null;
  const folders = path.slice(root, Math.max(root, lastSeparator(path))).replace(/^[\\/]+/, '');
  return path.slice(0, root) + folders.replace(/([\\/])[\\/]+/g, '$1').replace(/[\\/]$/, '');
}

export function fileNameOf(path: string): string {
  return path.slice(nameStart(path));
}

export function stemOf(path: string): string {
  return path.slice(nameStart(path), extensionStart(path));
}

export function extensionOf(path: string): string {
  const extension = path.slice(extensionStart(path));
  return extension === '.' ? '' : extension;
}

/** A null extension removes the old one; an empty one leaves its dot. */
export function changeExtension(path: string, extension: string | null): string {
  if (path === '') return path;
  const bare = path.slice(0, extensionStart(path));
  if (extension === null) return bare;
  return extension.startsWith('.') ? bare + extension : `${bare}.${extension}`;
}

/** Joins with the kind of slash that `folder` already has. */
export function joinText(folder: string, name: string, usualSeparator: string): string {
  if (folder === '' || name === '' || /[\\/]$/.test(folder)) return folder + name;
  return folder + (folder[lastSeparator(folder)] ?? usualSeparator) + name;
}
