import { walk } from '../../../src/dotnet/framework/enumeration.js';
import { declareClass, staticClass, type FrameworkClass, type Members } from '../../../src/dotnet/framework/index.js';
import { raise } from '../../../src/dotnet/framework/exceptions.js';
import { IDisposable, type Disposable } from '../../../src/dotnet/framework/objects.js';

/** Disposes of what it holds when it is disposed of, and at once of whatever it is given after that. */
export class Holder implements Disposable {
  isDisposed = false;

  constructor(public held: (Disposable | null)[] = []) {}

  add(item: Disposable | null): void {
    if (this.isDisposed) item?.Dispose();
    else this.held.push(item);
  }

  clear(): void {
    for (const item of this.held.splice(0)) item?.Dispose();
  }

  Dispose(): void {
    this.isDisposed = true;
    this.clear();
  }

  /** As the engine releases a resource. */
  dispose(): void {
    this.Dispose();
  }
}

export const disposing = (Dispose: () => void): Holder => new Holder([{ Dispose }]);

const holder = (name: string, members: Members): FrameworkClass =>
  declareClass(`System.Reactive.Disposables.${name}Disposable`, {
    parts: () => ({ interfaces: [IDisposable.of()] }),
    members: () => ({ 'new()': () => new Holder(), 'bool IsDisposed': (self: Holder) => self.isDisposed, ...members }),
  });

/** One that holds one thing. `replace` is given what it held before. */
const single = (name: string, replace: (old: Disposable | null | undefined) => void): FrameworkClass =>
  holder(name, {
    'IDisposable Disposable': (self: Holder) => self.held[0] ?? null,
    'set IDisposable Disposable': (self: Holder, item: Disposable | null) => {
      const [old] = self.held.splice(0);
      self.add(item);
      replace(old);
    },
  });

export const disposableClasses: readonly FrameworkClass[] = [
  staticClass('System.Reactive.Disposables.Disposable', () => ({
    'static IDisposable Create(Action dispose)': disposing,
    'static IDisposable Empty': () => new Holder(),
  })),
  holder('Composite', {
    'new(params IDisposable[] disposables)': (items: Disposable[]) => new Holder([...items]),
    'new(IEnumerable<IDisposable> disposables)': (items) => new Holder([...walk<Disposable>(items)]),
    'int Count': (self: Holder) => self.held.length,
    'void Add(IDisposable item)': (self: Holder, item: Disposable) => self.add(item),
    'void Clear()': (self: Holder) => self.clear(),
    'bool Remove(IDisposable item)': (self: Holder, item: Disposable) => {
      const index = self.held.indexOf(item);
      if (index >= 0) self.held.splice(index, 1)[0]!.Dispose();
      return index >= 0;
    },
  }),
  holder('Boolean', {}),
  single('Serial', (old) => old?.Dispose()),
  single('MultipleAssignment', () => undefined),
  single(
    'SingleAssignment',
    (old) => old === undefined || raise('InvalidOperationException', 'Disposable has already been assigned.'),
  ),
];
