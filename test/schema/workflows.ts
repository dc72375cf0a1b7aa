import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { node, op, output, play, workflow } from '../support/workflows.js';

export const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
export const ref = (name) => ({ $ref: `#/$defs/${name}` });
export const union = (...names) => ({
  oneOf: names.map(ref),
  discriminator: { propertyName: 'kind', mapping: Object.fromEntries(names.map((name) => [name, ref(name).$ref])) },
});

export const typed = (operator, type) =>
  node(`p1:${operator}`, {}, `<Type xsi:type="TypeMapping" TypeArguments="p1:${type}" />`);

/** The nodes that give one text and complete. */
export const text = (Value) => [op('StringProperty', { Value }), op('rx:Take', { Count: 1 })];

/** A workflow in a folder of its own, whose prefix `p1` is the namespace of `Extensions/lab.json`. */
export function labWorkflow(schema, nodes, { files = {} } = {}) {
  const main = workflow([...nodes, output], undefined, { p1: 'Lab;assembly=Extensions' });
  return join(scratch({ 'Extensions/lab.json': JSON.stringify(schema), 'main.bonsai': main, ...files }), 'main.bonsai');
}

/** Reads a document in one format, and writes it in another. */
export async function convert(schema, from, document, to = 'Json', settings = {}) {
  const nodes = [...text(document), node(`p1:DeserializeFrom${from}`), op(`p1:SerializeTo${to}`)];
  return (await play(labWorkflow(schema, nodes), settings)).values[0];
}

export function copyOfExample() {
  const folder = scratch();
  cpSync(join(projectRoot, 'examples', 'pydantic-rig'), folder, { recursive: true });
  return folder;
}
