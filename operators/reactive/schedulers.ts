import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { flow, just, sendEnding, type Cancel, type Ending, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { Queue } from '../../src/support/queue.js';
import { defineClass, TimeSpan, type Type } from '../../src/dotnet/index.js';

interface Scheduler {
  readonly name: string;
}

const NAMESPACE = 'System.Reactive.Concurrency';
const NAMES = ['Default', 'CurrentThread', 'Immediate', 'NewThread', 'TaskPool', 'ThreadPool', 'EventLoop'].map(
  (name) => `${name}Scheduler`,
);

const traits = { namespace: NAMESPACE, toText: ({ name }: Scheduler): string => `${NAMESPACE}.${name}` };

const IScheduler = defineClass<Scheduler>({
  ...traits,
  name: 'IScheduler',
  parse: (text) => (NAMES.includes(text.trim()) ? { name: text.trim() } : (null as never)),
});

const classes = NAMES.map((name) =>
  defineClass<Scheduler>({ ...traits, name, interfaces: [IScheduler], disposable: name === 'EventLoopScheduler' }),
);

export const schedulerTypes: readonly Type[] = [IScheduler, ...classes];

/** There is one thread here, so a scheduler that would use another takes a hop through the run's clock instead. */
function hopOf(
  scheduler: Scheduler | null,
  { clock, trampoline }: OperatorContext,
): (action: () => void) => Cancel | undefined {
  if (scheduler === null) throw new ShohinError('bad-value', 'no Scheduler is set');
  if (scheduler.name === 'ImmediateScheduler') return (action) => void action();
  if (scheduler.name === 'CurrentThreadScheduler') return (action) => void trampoline.schedule(() => (action(), false));
  return (action) => clock.after(TimeSpan.zero, action);
}

const properties = { Scheduler: property(IScheduler, null, 'Which scheduler.') };

const ObserveOn = defineOperator({
  name: 'ObserveOn',
  summary: 'Passes each element on through a scheduler, in order.',
  properties,
  inputs: 1,
  create: ([source], { Scheduler }, context) => {
    const hop = hopOf(Scheduler, context);
    return flow((out) => {
      const { trampoline } = context;
      const waiting = new Queue<unknown>();
      const generations = new Queue<number>();
      let ending: Ending | undefined;
      let pending = 0;
      let cancel: Cancel | undefined;
      const sendOne = (): void => {
        trampoline.generation = generations.shift();
        // In Rx.NET an error overtakes the elements that are waiting.
        if (waiting.length > 0 && (ending === undefined || ending === 'completed')) out.next(waiting.shift());
        else sendEnding(ending!, out);
        trampoline.afterwards(() => --pending > 0 && !out.closed && (cancel = hop(sendOne)));
      };
      const request = (): void => {
        generations.push(trampoline.nextGeneration());
        if (++pending === 1) cancel = hop(sendOne);
      };
      out.listen(source, {
        next: (value) => (waiting.push(value), request()),
        error: (error) => ((ending = { error }), request()),
        complete: () => ((ending = 'completed'), request()),
      });
      return () => cancel?.();
    });
  },
});

const SubscribeOn = defineOperator({
  name: 'SubscribeOn',
  summary: 'Starts its input through a scheduler.',
  properties,
  inputs: 1,
  create: ([source], { Scheduler }, context) => {
    const hop = hopOf(Scheduler, context);
    return flow((out) => {
      const generation = out.trampoline.nextGeneration();
      return hop(() => ((out.trampoline.generation = generation), out.closed || out.listen(source, {})));
    });
  },
});

const Synchronize = defineOperator({
  name: 'Synchronize',
  summary: 'Keeps threads from overlapping in Bonsai. There is one thread here, so it passes its input on.',
  inputs: 1,
  create: ([source]) => source,
});

const sources = classes.map((output) =>
  defineOperator({
    name: output.name,
    summary: `Gives the ${output.name}, for ObserveOn and SubscribeOn.`,
    inputs: 0,
    output,
    create: () => just({ name: output.name }),
  }),
);

export const schedulers: readonly OperatorDefinition[] = [ObserveOn, SubscribeOn, Synchronize, ...sources];
