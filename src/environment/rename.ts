import { rename } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';

const ATTEMPTS = 20;
const PAUSE_MS = 100;

/** Windows refuses to rename a folder while a virus scanner or the indexer still reads a new file in it. */
export async function renameFolder(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(from, to);
    } catch (error) {
      const mayPass =
        process.platform === 'win32' && /^E(PERM|ACCES|BUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (!mayPass || attempt === ATTEMPTS) throw error;
    }
    await pause(PAUSE_MS);
  }
}
