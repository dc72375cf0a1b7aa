// The kernels are built twice. For the second module scripts/build-kernels.mjs widens these two types to 64 bits.
export type Real = f32;
export type Bits = i32;
