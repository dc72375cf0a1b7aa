import { isObservable, type Observable } from 'rxjs';
import { copyingTo } from '../runtime/rx/copying-to.js';
import { mergeMap } from '../runtime/rx/flatten.js';
import { periodicTimer } from '../runtime/rx/timers.js';
import { defineOperator, type Implementation, type OperatorDefinition } from '../compiler/define-operator.js';
import { flow, just, map, merge, never, withDependencies, type OperatorContext } from '../runtime/index.js';
import { ShohinError } from '../support/errors.js';
import { fromJavaScript, TimeSpan, toJavaScript, Types, unit, type Type } from '../dotnet/index.js';
import type { Channels } from './channels.js';
import { currentValues, propertiesInFile, type Values } from './file-properties.js';
import { parseMarbles, sendNotice, type MarbleOptions } from './marbles.js';
import { periodTicksOf, type Duration } from './time.js';

/** Declared as a method, so that a test may give its parameters the types that it knows them to have. */
type ElementFunction<Result = unknown> = { call(value: unknown, properties: Values): Result }['call'];

/** The type of what comes out; by default, Dynamic. */
interface Typed {
  readonly type?: Type;
}

/** The stand-ins that the test describes itself. */
export type StandIn =
  /** A source to push into if the node has no input, and otherwise a sink that records. */
  | string
  /** Called for each element, or once if there is no input. With no result, the element goes on. */
  | ElementFunction
  | Observable<unknown>
  | (Typed & { readonly use: ElementFunction | Observable<unknown> })
  /** Only what is pushed comes out. What goes in is recorded if `record` names it. */
  | (Typed & { readonly source: string; readonly record?: string; readonly select?: ElementFunction })
  /** Passes its input on, recording each element or what `select` makes of it. */
  | { readonly record: string; readonly select?: ElementFunction }
  | { readonly filter: ElementFunction<boolean> }
  /** Gives `value`, or what that makes of a count from 0, after each period on the test's clock. */
  | (Typed & { readonly every: Duration; readonly value?: unknown })
  /** Plays a diagram each time that it is subscribed to. */
  | (Typed & MarbleOptions & { readonly marbles: string });

/** What takes a node's place: a stand-in, an operator of your own, or a standard one by name. */
export type Replacement = StandIn | OperatorDefinition | { readonly operator: string };

type Sequence = Observable<unknown>;
type Behaviour = (inputs: readonly Type[]) => Implementation<Values>;

export function standInOperator(standIn: StandIn, channels: Channels): OperatorDefinition {
  const behaviour = behaviourOf(standIn, channels);
  return defineOperator({
    name: 'StandIn',
    summary: 'Takes the place of a node in a test.',
    properties: propertiesInFile,
    inputs: [0, Infinity],
    build: ({ inputs }) => behaviour(inputs),
  });
}

function behaviourOf(standIn: StandIn, channels: Channels): Behaviour {
  if (typeof standIn === 'string') {
    return (inputs) => behaviourOf(inputs.length === 0 ? { source: standIn } : { record: standIn }, channels)(inputs);
  }
  if (typeof standIn === 'function' || isObservable(standIn)) return behaviourOf({ use: standIn }, channels);
  if (typeof standIn !== 'object' || standIn === null) throw unknownForm();
  const { type = Types.Dynamic } = standIn as Typed;
  if ('use' in standIn) {
    const { use } = standIn;
    return isObservable(use) ? generating(type, () => use) : calling(type, use);
  }
  if ('source' in standIn) return pushed(standIn, type, channels);
  if ('record' in standIn) return recording(standIn, channels);
  if ('filter' in standIn) return filtering(standIn.filter);
  if ('every' in standIn) return periodic(standIn.every, standIn.value, type);
  if ('marbles' in standIn) return playing(standIn.marbles, standIn, type);
  throw unknownForm();
}

function unknownForm(): ShohinError {
  return new ShohinError('bad-option', 'this is no kind of replacement', {
    hint: 'give a name, a function, an Observable, an operator, or an object with source, record, use, filter, every, marbles or operator',
  });
}

const commonType = (inputs: readonly Type[]): Type => (inputs.length === 1 ? inputs[0] : Types.Dynamic);
const checked = (type: Type, source: Sequence): Sequence => map(source, (value) => fromJavaScript(type, value));

/** Any inputs keep running, and are ignored. */
function generating(output: Type, generate: (context: OperatorContext) => Sequence): Behaviour {
  return () => ({
    output,
    create: (sources, _, context) => withDependencies(checked(output, generate(context)), sources),
  });
}

function periodic(every: Duration, value: unknown, type: Type): Behaviour {
  const period = TimeSpan.fromTicks(periodTicksOf(every));
  const valueAt = typeof value === 'function' ? value : (count: number): unknown => value ?? count;
  return generating(type, ({ clock }) => map(periodicTimer(clock, period, period), (count) => valueAt(count)));
}

function playing(diagram: string, options: MarbleOptions, type: Type): Behaviour {
  const { notices } = parseMarbles(diagram, options);
  return generating(type, ({ clock }) =>
    flow((out) => {
      for (const notice of notices) out.add(clock.at(clock.elapsedTicks + notice.ticks, () => sendNotice(notice, out)));
    }),
  );
}

function calling(output: Type, use: ElementFunction): Behaviour {
  return (inputs) => {
    const readable = toJavaScript(commonType(inputs));
    const call = (element: unknown, properties: Values): Sequence => {
      const value = readable(element);
      const result = use(value, currentValues(properties));
      if (result instanceof Promise) {
        throw new ShohinError('bad-value', 'a replacement cannot be async, since a test keeps its own time');
      }
      return isObservable(result) ? result : just(result === undefined ? value : result);
    };
    return {
      output,
      create: (sources, properties) =>
        checked(
          output,
          mergeMap(sources.length === 0 ? just(unit) : merge(sources), (element) => call(element, properties)),
        ),
    };
  };
}

function filtering(filter: ElementFunction<boolean>): Behaviour {
  return (inputs) => {
    if (inputs.length !== 1) throw new ShohinError('input-count', 'a filter can replace only a node with one input');
    const readable = toJavaScript(inputs[0]);
    return { filter: (value, properties) => filter(readable(value), currentValues(properties)) };
  };
}

function recording({ record, select }: { record: string; select?: ElementFunction }, channels: Channels): Behaviour {
  return (inputs) => {
    const channel = channels.named(record);
    const output = commonType(inputs);
    const readable = toJavaScript(output);
    return {
      output,
      create: (sources, properties) => {
        if (sources.length === 0) return never();
        const selected = (value: unknown): unknown =>
          select ? select(readable(value), currentValues(properties)) : value;
        return copyingTo(merge(sources), channel.recorder(select ? Types.Dynamic : output), selected);
      },
    };
  };
}

function pushed(
  { source, record, select }: { source: string; record?: string; select?: ElementFunction },
  output: Type,
  channels: Channels,
): Behaviour {
  const subject = channels.source(source, output);
  return (inputs) => {
    const recorded = record === undefined ? undefined : recording({ record, select }, channels)(inputs);
    return {
      output,
      create: (sources, ...rest) =>
        withDependencies(subject, recorded ? [recorded.create!(sources, ...rest)] : sources),
    };
  };
}
