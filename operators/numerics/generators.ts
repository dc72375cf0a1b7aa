import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { defer, flow, just, map, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { nullableOf, Types } from '../../src/dotnet/index.js';
import { Random, RandomType } from '../../src/dotnet/library/random.js';

const { Int32 } = Types;

/** The draws of a Random are linear in its seed, so seeds such as 1, 2 and 3 would give related runs. */
function scrambled(seed: number): number {
  let bits = (seed ^ (seed / 2 ** 32)) + 0x9e3779b9;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 1;
}

/** What every node draws from that is given no generator or seed. */
export function runRandom(context: OperatorContext): Random {
  return context.shared(Random, () => new Random(scrambled(context.seed)));
}

/** The sequence that `use` makes from the first element of `provider`, once that comes. */
export function withFirst<Provided>(
  provider: Observable<unknown>,
  what: string,
  use: (first: Provided) => Observable<unknown>,
): Observable<unknown> {
  return flow((out) => {
    const waiting = out.feeder({
      next(first) {
        waiting.unsubscribe();
        out.listen(use(first as Provided), {});
      },
      complete: () => out.error(new ShohinError('no-elements', `input 2 completed without giving ${what}`)),
    });
    waiting.attach(provider);
  });
}

export const CreateRandom = defineOperator({
  name: 'CreateRandom',
  summary: 'Makes a generator of random numbers: once, or for each element of its input.',
  properties: {
    Seed: property(nullableOf(Int32), null, "Decides the numbers. If it is not set, the run's seed does."),
  },
  inputs: [0, 1],
  output: RandomType,
  create([source], properties, context) {
    const create = (): Random => new Random(properties.Seed ?? scrambled(runRandom(context).next()));
    return source === undefined ? defer(() => just(create())) : map(source, create);
  },
});
