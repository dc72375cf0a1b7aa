import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { defer, flow, just, map } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { nullableOf, Types } from '../../src/dotnet/index.js';
import { Random, RandomType } from '../../src/dotnet/library/random.js';
import { runRandom, scrambled } from '../kit/random.js';

const { Int32 } = Types;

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
