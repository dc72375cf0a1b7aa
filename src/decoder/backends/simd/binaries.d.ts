// scripts/build-kernels.mjs writes binaries.js, from kernels/.

/** A WebAssembly module for each scalar type, in base 64. */
export const BINARIES: { readonly Float32: string; readonly Float64: string };
/** The first address after both modules' constants. */
export const HEAP_START: number;
