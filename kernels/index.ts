// The decoder's inner loops, in AssemblyScript. src/decoder/backends/simd owns the memory and calls them.
//
// What makes them fast in V8: one small loop in each function, so that no register spills; vector constants loaded
// from memory before the loop; and neighbours as constant offsets of one pointer.
export * from './bands';
export * from './densities';
export * from './exponentials';
export * from './planes';
export * from './reductions';
export * from './walk';
