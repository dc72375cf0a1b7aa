import { basename, dirname, resolve } from 'node:path';
import type { SourceSettings } from '../../api/prepare.js';
import type { Log } from '../../environment/layout.js';
import { pack, type PackageInclude } from '../../environment/pack/index.js';
import { causeOf, ShohinError } from '../../support/errors.js';
import { isInside, shownPath } from '../../support/paths.js';
import { fetchIncludes } from './fetch.js';
import { survey } from './survey.js';

interface PackOptions {
  readonly output: string | undefined;
  readonly excluded: readonly string[];
  readonly settings: SourceSettings;
  readonly log: Log;
}

/** Gives the path of the copy. */
export async function packProject(environment: string, options: PackOptions): Promise<string> {
  const project = dirname(environment);
  const output = resolve(options.output ?? `${basename(project)}-${process.platform}-${process.arch}.tgz`);
  await pack({
    environment,
    output,
    excluded: options.excluded.map((path) => resolve(path)),
    includesOf: (workflows) => packageIncludes(workflows, project, options),
    log: options.log,
  });
  return output;
}

/** Also warns of each include that the copy will lack. */
async function packageIncludes(
  workflows: readonly string[],
  project: string,
  { settings, log }: PackOptions,
): Promise<PackageInclude[]> {
  await fetchIncludes(workflows, settings, log);
  const found = new Map<string, PackageInclude>();
  const lacking = new Map<string, string>();
  for (const surveyed of await survey(workflows, { ...settings, onLog: undefined })) {
    for (const { written, embedded, outcome } of 'includes' in surveyed ? surveyed.includes : []) {
      const lack = (cause: string): unknown =>
        lacking.set(written, `${shownPath(surveyed.file)} includes it, but ${cause}`);
      if (!('document' in outcome)) {
        // A plain file may well be found from the folder of a workflow that includes this one.
        if (embedded !== undefined) lack('fault' in outcome ? causeOf(outcome.fault) : 'its package is not here');
      } else if (embedded === undefined) {
        if (!isInside(project, resolve(outcome.document.file))) lack('it is outside the project');
      } else {
        const { text } = outcome.document;
        if ((found.get(written)?.text ?? text) !== text) throw twoVersions(written, embedded.assembly);
        found.set(written, { ...embedded, text });
      }
    }
  }
  for (const [written, cause] of lacking) log(`warning: the copy lacks ${written}: ${cause}`);
  return [...found.values()];
}

function twoVersions(written: string, assembly: string): ShohinError {
  return new ShohinError('ambiguous-include', `the project's workflows use two versions of ${written}`, {
    hint: `leave some out with --exclude, or choose with --package-source ${assembly}=DIR`,
  });
}
