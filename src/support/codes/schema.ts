export const SCHEMA_CODES = {
  'no-schema': 'No schema was found for a namespace.',
  'ambiguous-schema': 'Several schemas could give a namespace.',
  'bad-schema': 'A schema is not valid.',
  'remote-schema': 'A schema refers to a URL, which is not fetched.',
  'bad-json': 'Text is not valid JSON.',
  'bad-yaml': 'Text is not valid YAML.',
  'bad-document': 'A document does not fit its class or schema.',
  'empty-document': 'A document has no content.',
  'abstract-class': 'The class cannot be made by itself.',
  'bad-type': 'No schema can be made from the TypeScript type.',
};
