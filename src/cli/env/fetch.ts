import { dirname } from 'node:path';
import type { SourceSettings } from '../../api/prepare.js';
import { findBonsaiConfig, packageWith, readBonsaiConfig } from '../../environment/bonsai/bonsai-config.js';
import { obtainPackage } from '../../environment/bonsai/obtain-package.js';
import type { Log } from '../../environment/layout.js';
import { survey } from './survey.js';

/** Downloads the pinned packages whose workflows these files include. Gives those that could not be had. */
export async function fetchIncludes(files: readonly string[], settings: SourceSettings, log: Log): Promise<string[]> {
  const downloading = { log, purpose: 'fetching', failedFeeds: new Set<string>() } as const;
  const tried = new Set<string>();
  const lacking: string[] = [];
  // A package's workflows may include another's.
  for (let hasNew = true; hasNew;) {
    hasNew = false;
    for (const surveyed of await survey(files, { ...settings, onLog: undefined })) {
      for (const { embedded, outcome } of 'includes' in surveyed ? surveyed.includes : []) {
        if (embedded === undefined || 'document' in outcome || 'fault' in outcome) continue;
        const file = findBonsaiConfig(dirname(surveyed.file));
        const key = `${embedded.assembly.toLowerCase()} ${file}`;
        if (file === undefined || tried.has(key)) continue;
        tried.add(key);
        const pinned = packageWith(readBonsaiConfig(file), embedded.assembly);
        if (pinned === undefined) continue;
        if (await obtainPackage(dirname(file), pinned, downloading)) hasNew = true;
        else lacking.push(`${pinned.id} ${pinned.version}`);
      }
    }
  }
  return [...new Set(lacking)];
}
