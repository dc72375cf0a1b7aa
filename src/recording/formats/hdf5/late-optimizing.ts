import { setFlagsFromString } from 'node:v8';

/** About how many bytes of its code a function runs before V8 optimizes it. */
const BUDGET = { usual: 1_800_000, patient: 200_000_000 };

/** What the compiler's libraries for Node leave out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
  instantiate(bytes: Uint8Array, imports: object): Promise<{ module: object; instance: object }>;
};

/**
 * Has V8 optimize only what runs for long, in the modules that this thread goes on to load. Otherwise optimizing HDF5
 * takes longer than reading a recording does. The flag is the whole process's, so it is set only while one is made.
 */
export function optimizeLate(): void {
  WebAssembly.instantiate = (bytes, imports) => {
    setFlagsFromString(`--wasm-tiering-budget=${BUDGET.patient}`);
    try {
      const module = new WebAssembly.Module(bytes);
      return Promise.resolve({ module, instance: new WebAssembly.Instance(module, imports) });
    } finally {
      setFlagsFromString(`--wasm-tiering-budget=${BUDGET.usual}`);
    }
  };
}
