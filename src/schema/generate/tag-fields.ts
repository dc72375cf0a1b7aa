import { lineageOfModel, tagsOf } from '../model/model.js';
import type { ClassModel, JsonScalar } from '../model/model.js';

export interface TagField {
  readonly key: string;
  /** The class's own tags, the usual one first. A base has none. */
  readonly own: readonly JsonScalar[];
  /** Those and its descendants'. */
  readonly possible: readonly JsonScalar[];
}

/** The discriminators that an object of the class carries. */
export function tagFieldsOf(model: ClassModel): TagField[] {
  const own = tagsOf(model);
  const lineage = lineageOfModel(model).filter(({ tagKey }) => tagKey !== undefined);
  return [...new Set(lineage.map(({ tagKey }) => tagKey!))].map((key) => {
    const below = lineage
      .flatMap(({ tagKey, tags }) => (tagKey === key ? [...tags] : []))
      .flatMap(([other, tags]) => (lineageOfModel(other).includes(model) ? tags : []));
    // In OpenAPI, the tag of a base that can stand alone is its name.
    const tags = own.get(key) ?? (model.isUnion || model.isAbstract ? [] : [model.name]);
    return { key, own: tags, possible: [...new Set([...tags, ...below])] };
  });
}
