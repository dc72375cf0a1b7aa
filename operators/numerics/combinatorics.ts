import type { Observable } from 'rxjs';
import { defineOperator, property, type OperatorDefinition, type Properties } from '../../src/compiler/index.js';
import { flow, just, map, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { arrayOf, elementsOf, elementTypeOf, enumerableOf, isDynamic, Types } from '../../src/dotnet/index.js';
import { flattenItems } from '../../src/runtime/rx/flatten.js';
import { RandomType, type Random } from '../../src/dotnet/library/random.js';
import { permutation, runRandom } from '../kit/random.js';
import { withFirst } from './generators.js';
import * as selections from './selections.js';

type Sequence = Observable<unknown>;

interface Choice {
  readonly name: string;
  readonly what: string;
  readonly select: selections.Selection;
  readonly properties: Properties;
}

const counted = { Count: property(Types.Int32, 0, 'How many elements to choose.') };

const CHOICES: readonly Choice[] = [
  { name: 'Permutation', what: 'all, in a random order,', select: permutation, properties: {} },
  { name: 'Variation', what: 'some, in a random order,', select: selections.variation, properties: counted },
  { name: 'Combination', what: 'some at random, in their order,', select: selections.combination, properties: counted },
  {
    name: 'VariationWithRepetition',
    what: 'some, in a random order and with repeats,',
    select: selections.variationWithRepetition,
    properties: counted,
  },
  {
    name: 'CombinationWithRepetition',
    what: 'some at random, in their order and with repeats,',
    select: selections.combinationWithRepetition,
    properties: counted,
  },
];

/** Waits for the first generator and for all the elements, which may come in either order. */
function gathered([source, generators]: Sequence[], context: OperatorContext): Observable<[unknown[], Random]> {
  return flow((out) => {
    const items: unknown[] = [];
    let random = generators === undefined ? runRandom(context) : undefined;
    let waiting = generators === undefined ? 1 : 2;
    const complete = (): void => {
      if (--waiting > 0) return;
      out.next([items, random!]);
      out.complete();
    };
    if (generators !== undefined) {
      out.listen(withFirst(generators, 'a generator', just), { next: (first) => (random = first as Random), complete });
    }
    out.listen(source, { next: (item) => items.push(item), complete });
  });
}

function fromSequence({ name, what, select, properties }: Choice): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives ${what} of the elements of a sequence, once it completes. Input 2 may give a generator.`,
    properties,
    inputs: [1, 2],
    build(node) {
      if (node.inputs.length === 2) node.convertInput(1, RandomType);
      return {
        create: (inputs, values, context) =>
          flattenItems(
            map(gathered(inputs, context), ([items, random]) => select(items, random, values.Count as number)),
            elementsOf,
          ),
      };
    },
  });
}

function fromEachList({ name, what, select, properties }: Choice): OperatorDefinition {
  return defineOperator({
    name: `Select${name}`,
    summary: `Gives ${what} of the elements of each list. Input 2 may give a generator.`,
    kind: 'transform',
    properties,
    inputs: [1, 2],
    build(node) {
      const [list] = node.inputs;
      const element = isDynamic(list) ? list : elementTypeOf(list);
      if (element === undefined) throw new ShohinError('type-mismatch', `input 1 must give lists, not ${list.name}`);
      const givesArray = select === permutation || list.kind === 'array' || isDynamic(list);
      if (node.inputs.length === 2) node.convertInput(1, RandomType);
      if (node.inputs.length === 2 && !givesArray) {
        node.warn(
          'Bonsai draws again each time that the result is read, and shohin draws once, so a seed may give other numbers',
          'give it an array',
        );
      }
      return {
        output: givesArray ? arrayOf(element) : enumerableOf(element),
        create([lists, generators], values, context) {
          const choosing = (random: Random): Sequence =>
            map(lists, (items) => select([...elementsOf(items)], random, values.Count as number));
          return generators === undefined
            ? choosing(runRandom(context))
            : withFirst(generators, 'a generator', choosing);
        },
      };
    },
  });
}

export const combinatoricsOperators = [...CHOICES.map(fromSequence), ...CHOICES.map(fromEachList)];
