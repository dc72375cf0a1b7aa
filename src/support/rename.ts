import { renameSync } from 'node:fs';

const ATTEMPTS = 20;
const PAUSE_MILLISECONDS = 100;

/** Windows refuses to rename a folder while a virus scanner or the indexer still reads a new file in it. */
export function renameFolder(from: string, to: string, platform: NodeJS.Platform = process.platform): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const mayPass = platform === 'win32' && /^E(PERM|ACCES|BUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (!mayPass || attempt === ATTEMPTS) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
  }
}
