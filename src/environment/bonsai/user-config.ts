import { homedir } from 'node:os';
import { join } from 'node:path';

/** What NuGet, and so Bonsai, puts in a user's NuGet.Config when it first makes one. */
export const DEFAULT_FEED = { name: 'nuget.org', url: new URL('https://api.nuget.org/v3/index.json') };

/** Where NuGet's tools keep the user's own NuGet.Config. Mono's have a place of their own. */
export function userConfigFolders(): string[] {
  const { APPDATA } = process.env;
  if (process.platform === 'win32') return [join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'NuGet')];
  return [join(homedir(), '.nuget', 'NuGet'), join(homedir(), '.config', 'NuGet')];
}
