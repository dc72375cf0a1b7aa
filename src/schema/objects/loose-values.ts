import { Boxed, defineClass, dictionaryOf, listOf, parserOf, Types } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import type { DataNode, ScalarNode } from '../data/document.js';
import { LOSSES, lossOnReading } from './losses.js';
import type { OnLoss } from './losses.js';
import { writeJson } from './write-json.js';

/** Json.NET's containers, which print as indented JSON. */
function containerType(name: string, plain: Type): Type {
  const toText = (value: unknown): string => writeJson(plain, value, { indented: true });
  return defineClass({ name, namespace: 'Newtonsoft.Json.Linq', base: plain, toText });
}

const YAML_LIST = listOf(Types.Object);
const YAML_MAP = dictionaryOf(Types.String, Types.Object);
const JSON_LIST = containerType('JArray', YAML_LIST);
const JSON_MAP = containerType('JObject', YAML_MAP);

function jsonScalar({ text, value }: ScalarNode): Boxed {
  if (typeof value !== 'number') return new Boxed(typeof value === 'string' ? Types.String : Types.Boolean, value);
  if (/^0(x.*|\d+)$/i.test(text)) return new Boxed(Types.Int64, value);
  // Json.NET has a BigInteger for what is too wide, and a Decimal keeps up to 28 of those digits.
  const type = !/^-?\d{1,28}$/.test(text) ? Types.Double : Math.abs(value) < 2 ** 63 ? Types.Int64 : Types.Decimal;
  return new Boxed(type, type === Types.Double ? value : parserOf(type)!(text));
}

/** Tells of each scalar under `node` that `looseValueOf` does not give as it is. */
export function findLooseLosses(node: DataNode, isYaml: boolean, keys: (string | number)[], onLoss: OnLoss): void {
  if (node.kind === 'scalar') {
    if (node.value === null || typeof node.value === 'string') return;
    if (isYaml) return onLoss(keys, LOSSES.untyped);
    const { type, value } = jsonScalar(node);
    const loss = lossOnReading(node, type, value);
    return loss && onLoss(keys, loss);
  }
  const children: [string | number, DataNode][] =
    node.kind === 'list' ? [...node.items.entries()] : Array.from(node.entries, ([key, entry]) => [key, entry.node]);
  for (const [key, child] of children) {
    keys.push(key);
    findLooseLosses(child, isYaml, keys, onLoss);
    keys.pop();
  }
}

/** A value of type Object. JSON keeps its types, and in YAML every scalar but null is a string. */
export function looseValueOf(node: DataNode, isYaml: boolean): Boxed | null {
  if (node.kind === 'scalar') {
    if (node.value === null) return null;
    return isYaml ? new Boxed(Types.String, node.text) : jsonScalar(node);
  }
  if (node.kind === 'list') {
    return new Boxed(
      isYaml ? YAML_LIST : JSON_LIST,
      node.items.map((item) => looseValueOf(item, isYaml)),
    );
  }
  const entries = Array.from(node.entries, ([key, entry]) => [key, looseValueOf(entry.node, isYaml)] as const);
  return new Boxed(isYaml ? YAML_MAP : JSON_MAP, new Map(entries));
}
