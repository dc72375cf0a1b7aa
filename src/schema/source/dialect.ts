export const DRAFTS = ['4', '6', '7', '2019-09', '2020-12'] as const;

export type Draft = (typeof DRAFTS)[number];

/** The draft that a `$schema` names, however it is spelled: real files mix http and https, with and without `#`. */
export function draftNamedBy(uri: string | undefined): Draft | undefined {
  const name = /json-schema\.org\/draft(?:-0|\/)([\d-]+)\//.exec(uri ?? '')?.[1];
  return DRAFTS.find((draft) => draft === name);
}

export function isBefore(draft: Draft, other: Draft): boolean {
  return DRAFTS.indexOf(draft) < DRAFTS.indexOf(other);
}

/** Keywords whose value is a schema, or a list of them. */
export const SCHEMA_KEYWORDS: ReadonlySet<string> = new Set([
  ...['items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
  ...['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'],
]);

/** Keywords whose value maps names to schemas. */
export const SCHEMA_MAP_KEYWORDS: ReadonlySet<string> = new Set([
  ...['properties', 'patternProperties', 'dependencies', 'dependentSchemas'],
  ...['definitions', '$defs'],
]);
