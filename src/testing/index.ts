export { Coverage, type CoveredNode } from './coverage.js';
export type { RegisterValue, SimulatedDevice } from '../harp/device-handle.js';
export type { MarbleOptions } from './marbles.js';
export type { Replacement } from './stand-in.js';
export type { StubbedNode } from './stubs/stubs.js';
export type { SubjectOptions } from './surroundings.js';
export { testWorkflow, type TestOptions } from './test-workflow.js';
export type { Duration } from './time.js';
export type { TimedValue, WorkflowTest } from './workflow-test.js';
