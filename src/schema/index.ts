export { fromType } from './from-type.js';
export { generate, type GeneratedFile, type GenerateOptions } from './generate/generate.js';
export { infer, inferFromFiles, type InferOptions, type JsonSchema } from './infer.js';
export {
  listOperators,
  type ListOptions,
  type OperatorListing,
  type PropertyListing,
  type SchemaListing,
  type TypeListing,
} from './list-operators.js';
export { extendClass, type ClassExtension } from './objects/extend-class.js';
export type { Draft } from './source/dialect.js';
export type { LoadOptions, SchemaSource } from './source/load-schema.js';
export type { ValidationErrorKind } from './validation/describe-error.js';
export {
  createValidator,
  validate,
  type ValidateOptions,
  type ValidationError,
  type Validator,
} from './validation/validator.js';
