import type { OperatorKind } from '../../../src/compiler/index.js';
import { declareClass, type FrameworkClass } from '../../../src/dotnet/framework/index.js';

/** The classes that make an operator of one that derives from them. */
export const BONSAI_BASES: ReadonlyMap<string, OperatorKind> = new Map([
  ['Bonsai.Source', 'source'],
  ['Bonsai.Transform', 'transform'],
  ['Bonsai.Sink', 'sink'],
  ['Bonsai.Combinator', 'combinator'],
]);

const BASES = ['Source<T>', 'Transform<T,R>', 'Sink', 'Sink<T>', 'Combinator', 'Combinator<T>', 'Combinator<T,R>'];

export const bonsaiClasses: readonly FrameworkClass[] = [
  ...BASES.map((name) =>
    declareClass(`Bonsai.${name}`, { isOpenToScripts: true, members: () => ({ 'new()': () => undefined }) }),
  ),
  // Only the editor reads it.
  declareClass('Bonsai.INamedElement', { isOpenToScripts: true, parts: () => ({ role: 'interface' }) }),
];
