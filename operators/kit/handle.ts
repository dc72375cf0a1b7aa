import { defineClass } from '../../src/dotnet/index.js';

/** Stands for something that is open. Workflows use it only as a signal, since it closes with its subscription. */
export const Handle = defineClass({ name: 'IDisposable', namespace: 'System', disposable: true });
