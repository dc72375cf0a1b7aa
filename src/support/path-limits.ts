import { existsSync } from 'node:fs';
import { ShohinError } from './errors.js';
import { ADDRESS, NETWORK_PATH, WINDOWS_DRIVE } from './paths.js';

const WINDOWS_PIPE = /^[\\/]{2}[^\\/]+[\\/]pipe[\\/]/i;
/** With an extension too. Node would make such a file, which few other programs can then open or delete. */
const RESERVED_NAME = /^(con|prn|aux|nul|(com|lpt)[1-9¹²³]|conin\$|conout\$) *(\.|$)/i;
const WINDOWS_ROOT = /^([\\/]{2}[?.][\\/])?([a-z]:)?/i;

function faultOnWindows(path: string): string | undefined {
  for (const name of path.replace(WINDOWS_ROOT, '').split(/[\\/]/)) {
    const character = /[<>:"|?*\p{Cc}]/u.exec(name)?.[0];
    if (character !== undefined) return `Windows does not allow ${JSON.stringify(character)} in a name`;
    if (RESERVED_NAME.test(name)) return `Windows reserves the name ${name} for a device`;
    if (/[. ]$/.test(name) && name !== '.' && name !== '..')
      return `on Windows, the name "${name}" cannot end in a dot or a space`;
  }
  return undefined;
}

function faultElsewhere(path: string, use: 'read' | 'write'): string | undefined {
  if (WINDOWS_DRIVE.test(path)) return 'is on a Windows drive, which this system does not have';
  // Two slashes may also come of joining paths, and reading what is there harms nothing.
  if (!NETWORK_PATH.test(path) || (use === 'read' && existsSync(path))) return undefined;
  return 'is on a Windows network share, which this system reaches only where it is mounted';
}

/** Refuses a path that would not mean, on this system, what it means to Bonsai on Windows. */
export function checkPath(path: string, use: 'read' | 'write', platform: NodeJS.Platform = process.platform): void {
  if (WINDOWS_PIPE.test(path)) {
    throw new ShohinError('windows-path', `cannot use ${path}: the named pipes of Windows are not supported`, {
      hint: 'use a file, or OSC; on Linux and macOS a pipe made by mkfifo will do',
    });
  }
  if (use === 'write' && ADDRESS.test(path)) {
    throw new ShohinError('unwritable-file', `cannot write ${path}: it is an address, and not a path`, {
      hint: 'mount the share, and give the path at which it is mounted',
    });
  }
  const fault = platform === 'win32' ? faultOnWindows(path) : faultElsewhere(path, use);
  if (fault === undefined) return;
  throw new ShohinError('windows-path', platform === 'win32' ? `cannot use ${path}: ${fault}` : `${path} ${fault}`, {
    hint: platform === 'win32' ? undefined : 'use a relative path, or externalize the property and set it with -p',
  });
}
