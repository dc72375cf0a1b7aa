import { expect, it } from 'vitest';
import { plainValueOf, SourceText } from '../../src/schema/data/document.js';
import { parseYaml } from '../../src/schema/data/parse-yaml.js';

it('reads a bracket that closes in the first column of YAML that starts with a directive', () => {
  const { root } = parseYaml(new SourceText('%YAML 1.1\n---\nports: [\n  1,\n]\n'), { mergeOverrides: true });
  expect(plainValueOf(root!)).toEqual({ ports: [1] });
});
