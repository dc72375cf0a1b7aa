export { createValidator, validate } from './validation/validator.js';
