import type { AnyRoutine } from './callable.js';
import { declareClass, declareDelegate, type FrameworkClass } from './declare.js';

export interface Delegate extends AnyRoutine {
  /** The delegates that it calls in turn, if it is several. */
  readonly parts?: readonly Delegate[];
  /** What it was made from, if that was a method. Two that are made from the same are equal. */
  readonly method?: unknown;
  readonly target?: unknown;
}

const MOST_PARAMETERS = 8;

const partsOf = (delegate: Delegate | null): readonly Delegate[] => delegate?.parts ?? (delegate ? [delegate] : []);
const samePart = (a: Delegate, b: Delegate | undefined): boolean =>
  a === b || (a.method !== undefined && a.method === b?.method && a.target === b.target);

function joined(parts: readonly Delegate[]): Delegate | null {
  if (parts.length < 2) return parts[0] ?? null;
  return Object.assign((...args: unknown[]) => parts.reduce<unknown>((_, part) => part(...args), undefined), { parts });
}

export const combineDelegates = (a: Delegate | null, b: Delegate | null): Delegate | null =>
  joined([...partsOf(a), ...partsOf(b)]);

export function removeDelegate(from: Delegate | null, removed: Delegate | null): Delegate | null {
  const [all, run] = [partsOf(from), partsOf(removed)];
  const start = all.findLastIndex((_, at) => run.every((part, index) => samePart(part, all[at + index])));
  return start < 0 ? from : joined(all.toSpliced(start, run.length));
}

export function sameDelegate(a: Delegate | null, b: Delegate | null): boolean {
  return (
    partsOf(a).length === partsOf(b).length && partsOf(a).every((part, index) => samePart(part, partsOf(b)[index]))
  );
}

export const EventArgs = declareClass('System.EventArgs', {
  isOpenToScripts: true,
  members: () => {
    const empty = Object.freeze({});
    return { 'new()': () => ({}), 'static EventArgs Empty': () => empty };
  },
});

export const delegateClasses: readonly FrameworkClass[] = [
  ...Array.from({ length: MOST_PARAMETERS + 1 }, (_, count) => {
    const names = Array.from({ length: count }, (_, index) => `T${index + 1}`);
    const parameters = names.map((name, index) => `${name} arg${index + 1}`).join(', ');
    return [
      declareDelegate(`System.Action<${names.join()}>`, 'void', parameters),
      declareDelegate(`System.Func<${[...names, 'R'].join()}>`, 'R', parameters),
    ];
  }).flat(),
  declareDelegate('System.Predicate<T>', 'bool', 'T obj'),
  declareDelegate('System.Comparison<T>', 'int', 'T x, T y'),
  declareDelegate('System.Converter<T,R>', 'R', 'T input'),
  declareDelegate('System.EventHandler', 'void', 'object sender, EventArgs e'),
  declareDelegate('System.EventHandler<T>', 'void', 'object sender, T e'),
  EventArgs,
];
