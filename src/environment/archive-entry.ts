import { ShohinError } from '../support/errors.js';

/** Refuses an entry that would land outside the folder into which its archive is unpacked, on any system. */
export function requireContained(entry: string, archive: string): void {
  if (!/^([\\/]|[a-z]:)/i.test(entry) && !entry.split(/[\\/]/).includes('..')) return;
  throw new ShohinError('unsafe-archive', `the entry ${JSON.stringify(entry)} escapes the package's folder`, {
    file: archive,
    hint: 'do not use this package; get a sound copy from its author',
  });
}
