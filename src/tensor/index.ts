export * from './create.js';
export * from './indexing.js';
export * from './layout.js';
export * from './reduce.js';
export * from './tensor.js';
