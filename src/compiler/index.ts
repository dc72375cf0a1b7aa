// What operators use of the compiler.
export type { OperatorPackage, PackageRequest, PackageSource } from './catalog.js';
export {
  defineOperator,
  type Behaviour,
  type Implementation,
  type NodeBuild,
  type NodeXml,
  type OperatorDefinition,
  type OperatorKind,
} from './define-operator.js';
export { property, type Properties, type Property, type ValuesOf } from './property.js';
export { readValue } from './read-value.js';
