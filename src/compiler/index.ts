// What operators use of the compiler.
export type { OperatorPackage } from './catalog.js';
export {
  defineOperator,
  type Behaviour,
  type Implementation,
  type NodeBuild,
  type NodeXml,
  type OperatorDefinition,
  type OperatorKind,
} from './define-operator.js';
export type { DecoderPlot, Effect, Simulation, TestControl } from './for-tools.js';
export { property, type Properties, type Property, type ValuesOf } from './property.js';
export type { PackageRequest, Provider } from './provider.js';
export { readValue } from './read-value.js';
