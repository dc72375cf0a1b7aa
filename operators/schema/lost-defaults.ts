import type { NodeBuild } from '../../src/compiler/index.js';
import type { ClassModel } from '../../src/schema/model/model.js';
import type { DerivedTypes } from '../../src/schema/objects/derived-types.js';
import { lostDefaultsOf } from '../../src/schema/objects/lost-defaults.js';

const MOST_NAMED = 4;

/** Warns of the defaults that the objects of these classes lack, other than those of the members in `given`. */
export function warnOfLostDefaults(
  node: Pick<NodeBuild<unknown>, 'warn'>,
  types: DerivedTypes,
  models: readonly ClassModel[],
  given: readonly string[] = [],
): void {
  const members = models.flatMap((model) =>
    lostDefaultsOf(types.classOf(model)).flatMap(({ name }) => (given.includes(name) ? [] : `${model.name}.${name}`)),
  );
  if (members.length === 0) return;
  const more = members.length > MOST_NAMED ? ` and ${members.length - MOST_NAMED} more` : '';
  node.warn(
    `the schema's default is lost for ${members.slice(0, MOST_NAMED).join(', ')}${more}, as it is with Bonsai.Sgen`,
    'give the value in the document or by a mapping; "shohin schema operators" shows what a new object holds',
  );
}
