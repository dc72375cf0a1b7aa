import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { elementTypeOf, identity, isDynamic, lackOf, nullableOf, Types, type Type } from '../../dotnet/index.js';
import { methodsOf, StaticClasses, staticsOf } from '../../dotnet/library/index.js';
import { findMember, missingMember, noSuchMember } from '../../dotnet/members/properties.js';
import { AGGREGATES, aggregateTerm, containsTerm } from './aggregates.js';
import { constructTerm, indexTerm, methodTerm, namedCallTerm } from './calls.js';
import { literal, numberLiteral } from './literals.js';
import { binaryTerm, conditionalTerm, unaryTerm } from './operators.js';
import { recordTerm } from './records.js';
import { ExpressionError } from './source.js';
import type { NewMember, Syntax } from './syntax.js';
import { constant, mapped, NULL, type Evaluate, type Term, type Warn } from './term.js';

type Node<Kind> = Extract<Syntax, { kind: Kind }>;

/** What `it` stands for, at the top or inside one aggregate. */
interface Variable {
  readonly type: Type;
}

const CSHARP_NAMES = new Map(
  Object.entries({
    int: 'Int32',
    uint: 'UInt32',
    long: 'Int64',
    ulong: 'UInt64',
    short: 'Int16',
    ushort: 'UInt16',
    float: 'Single',
    bool: 'Boolean',
  }),
);

const theScope: Evaluate = (_, scope) => scope;

function refuse(message: string, hint?: string): never {
  throw new ShohinError('bad-expression', message, { hint });
}

function csharpHint(name: string): string | undefined {
  const type = CSHARP_NAMES.get(name);
  return type && `the type is called ${type} here, and a cast is ${type}(value)`;
}

/** Gives each part of an expression its type and meaning. */
export class Binder {
  /** The variables that have a value here, outermost first. */
  readonly #open: Variable[];
  #it: Variable;
  #outerIt?: Variable;

  constructor(
    private readonly text: string,
    input: Type,
    private readonly warn: Warn,
  ) {
    this.#it = { type: input };
    this.#open = [this.#it];
  }

  bind(syntax: Syntax): Term {
    try {
      return this.#term(syntax);
    } catch (error) {
      const unplaced = error instanceof ShohinError && !(error instanceof ExpressionError);
      // The message of a missing member is only its name.
      throw unplaced && error.code !== 'missing-member'
        ? new ExpressionError(this.text, syntax.position, error)
        : error;
    }
  }

  #all(list: readonly Syntax[]): Term[] {
    return list.map((syntax) => this.bind(syntax));
  }

  #term(syntax: Syntax): Term {
    switch (syntax.kind) {
      case 'number':
        return numberLiteral(syntax.text);
      case 'string':
        return literal(Types.String, syntax.text, syntax.text);
      case 'char':
        return constant(Types.Char, syntax.text);
      case 'true':
      case 'false':
        return constant(Types.Boolean, syntax.kind === 'true');
      case 'null':
        return NULL;
      case 'it':
        return this.#read(this.#it);
      case 'outerit':
        return this.#read(this.#outerIt ?? refuse('outerIt has a meaning only inside an aggregate'));
      case 'unary':
        return unaryTerm(syntax.symbol, this.bind(syntax.operand));
      case 'binary':
        return binaryTerm(syntax.symbol, this.bind(syntax.left), this.bind(syntax.right), this.warn);
      case 'conditional':
        return conditionalTerm(this.bind(syntax.test), this.bind(syntax.whenTrue), this.bind(syntax.whenFalse));
      case 'new':
        return this.#record(syntax.members);
      case 'index':
        return indexTerm(this.bind(syntax.owner), this.#all(syntax.args), this.warn);
      case 'member':
        return this.#member(syntax);
      case 'static':
        return this.#static(syntax);
      case 'construct':
        return this.#construct(syntax);
    }
  }

  #read(variable: Variable): Term {
    if (!this.#open.includes(variable)) {
      refuse(
        'it has no value here',
        'Bonsai loses track of it inside Contains(…) and after an aggregate within an aggregate: try outerIt, or split the expression',
      );
    }
    const hops = this.#open.length - 1 - this.#open.indexOf(variable);
    const fromOuter: Evaluate = (_, scope) => {
      let outer = scope.outer!;
      for (let hop = 1; hop < hops; hop++) outer = outer.scope.outer!;
      return outer.it;
    };
    return { type: variable.type, evaluate: hops === 0 ? identity : fromOuter };
  }

  #record(members: readonly NewMember[]): Term {
    const fields = members.map(({ value, name: given }) => {
      const { type, evaluate, memberName } = this.bind(value);
      const name = given ?? memberName;
      if (name !== undefined) return { name, type, evaluate };
      throw new ExpressionError(this.text, value.position, {
        code: 'bad-expression',
        message: 'the member needs a name',
        hint: 'add one with as, as in it + 1 as Next',
      });
    });
    return recordTerm(fields);
  }

  #member({ owner: written, name, args }: Node<'member'>): Term {
    const owner = written ? this.bind(written) : this.#read(this.#it);
    const { type } = owner;
    if (args !== undefined) return this.#call(owner, name, args, written ? undefined : csharpHint(name));
    const member = findMember(type, name);
    if (member !== undefined) return { ...mapped(owner, member.type, member.get), memberName: member.name };
    const callable = [
      ...(elementTypeOf(type) && type !== Types.String ? AGGREGATES : []),
      ...methodsOf(type).map((method) => method.name),
    ];
    const hint = callable.includes(name) ? `it is a method: write ${name}()` : written ? undefined : csharpHint(name);
    throw missingMember(type, name, hint);
  }

  #call(owner: Term, name: string, args: readonly Syntax[], hint?: string): Term {
    const aggregate = AGGREGATES.find((known) => known.toLowerCase() === name.toLowerCase());
    // On Dynamic, Contains may be a string's, and a bare Sum() some class's own method.
    const guessed =
      isDynamic(owner.type) &&
      aggregate !== undefined &&
      aggregate !== 'Contains' &&
      (args.length === 1 || ['Any', 'Count'].includes(aggregate));
    const element = guessed ? Types.Dynamic : owner.type === Types.String ? undefined : elementTypeOf(owner.type);
    if (element === undefined) return methodTerm(owner, name, this.#all(args), this.warn, hint);
    if (owner.type.kind === 'dictionary' && /^containskey$/i.test(name)) {
      this.warn('ContainsKey', 'write Keys.Contains(…)');
      return methodTerm(owner, name, this.#all(args), this.warn);
    }
    if (aggregate === undefined) {
      throw new ShohinError(
        'unknown-member',
        `${name} is not one of the methods that an expression can call on a collection`,
        { hint: hintForName(name, AGGREGATES) },
      );
    }
    const bound = this.#inside({ type: element }, args, aggregate !== 'Contains');
    if (aggregate !== 'Contains') return aggregateTerm(aggregate, owner, element, bound);
    return bound.length === 1 ? containsTerm(owner, element, bound[0]) : refuse('Contains takes one value');
  }

  /** Bonsai keeps one `outerIt` and restores `it` from it, which nested aggregates upset. Results depend on that. */
  #inside(item: Variable, args: readonly Syntax[], hasValue: boolean): Term[] {
    [this.#outerIt, this.#it] = [this.#it, item];
    if (hasValue) this.#open.push(item);
    const bound = this.#all(args);
    if (hasValue) this.#open.pop();
    this.#it = this.#outerIt;
    return bound;
  }

  #static({ owner, name, args }: Node<'static'>): Term {
    const type = { ...Types, ...StaticClasses }[owner as 'Math'];
    const { members, methods } = staticsOf(type);
    if (args !== undefined) return namedCallTerm(type, methods, name, theScope, this.#all(args), this.warn);
    const member = members.find((known) => known.name.toLowerCase() === name.toLowerCase());
    const names = members.map((known) => known.name);
    if (member === undefined) throw lackOf(type, name) ?? noSuchMember(owner, name, names);
    return { type: member.type, evaluate: (_, scope) => member.get(scope), memberName: member.name };
  }

  #construct({ type: name, nullable, args }: Node<'construct'>): Term {
    const type: Type =
      Types[name as keyof typeof Types] ??
      refuse(`${name} has no values`, `call one of its methods, as in ${name}.Name(…)`);
    if (nullable && !type.valueType) refuse(`${name} has no nullable form`);
    return constructTerm(nullable ? nullableOf(type) : type, this.#all(args), this.warn);
  }
}
