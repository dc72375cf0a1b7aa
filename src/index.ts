export type { SourceSettings, WorkflowSource } from './api/prepare.js';
export type { Run, RunOptions, RunResult } from './api/run.js';
export type { RunSubject } from './api/run-subject.js';
export { loadWorkflow, type LoadOptions, type Workflow, type WorkflowProperty } from './api/workflow.js';
export { WorkflowError } from './api/workflow-error.js';
export { defineOperator, type NodeBuild, type OperatorDefinition } from './compiler/define-operator.js';
export type { Effect, PlotKind, SubjectKind } from './compiler/for-tools.js';
export { property, type Property } from './compiler/property.js';
export type { Missing } from './compiler/report.js';
export type { Clock } from './runtime/clock.js';
export type { OperatorContext } from './runtime/context.js';
export { ShohinError } from './support/public-error.js';
export type { Problem } from './support/problem.js';
export {
  arrayOf,
  DateTime,
  DateTimeOffset,
  Decimal,
  defineClass,
  defineEnum,
  dictionaryOf,
  listOf,
  nullableOf,
  timestampedOf,
  TimeSpan,
  tupleOf,
  Types,
  type Type,
} from './dotnet/index.js';
export { extendClass, type ClassExtension } from './schema/objects/extend-class.js';
export { viewRun, type RunView, type ViewOptions } from './viewer/index.js';
