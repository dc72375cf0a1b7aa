import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';

export interface IncludedFile {
  readonly file: string;
  readonly text: string;
}

/** The workflows of one package, from its source or from its assembly. */
export interface PackageContents {
  /** Where they are, for messages. */
  readonly place: string;
  /** By the name that follows the colon in an include's path. */
  readonly workflows: ReadonlyMap<string, () => IncludedFile>;
}

export function absentResource({ place, workflows }: PackageContents, assembly: string, resource: string): ShohinError {
  return new ShohinError('missing-resource', `${assembly} in ${place} has no workflow ${resource}`, {
    hint: hintForName(resource, workflows.keys()),
  });
}
