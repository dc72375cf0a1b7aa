import type { CodeKeywordDefinition, KeywordCxt, ValidateFunction } from 'ajv';
import { CALL } from './bundle.js';
import type { Bundle } from './bundle.js';
import { findingsOf } from './findings.js';
import type { Finding } from './findings.js';

type Codegen = Pick<typeof import('ajv'), '_' | 'Name'>;

interface Outcome {
  readonly path: string;
  readonly findings: Finding[];
  /** The keys and the number of items that the schema has evaluated, for `unevaluated…` around it. */
  readonly props?: true | object;
  readonly items: number;
}

/**
 * Follows references in place of Ajv, and checks an object against a schema only once. The branches of a recursive union
 * all reach the same objects, which would double the time with each level.
 */
export class Calls {
  readonly #compiled: ValidateFunction[] = [];
  #outcomes: WeakMap<object, Outcome>[] = [];

  constructor(
    private readonly bundle: Bundle,
    private readonly compile: (schema: object | boolean) => ValidateFunction,
  ) {}

  check(value: unknown): Finding[] {
    try {
      return this.#call(0, value, '').findings;
    } finally {
      this.#outcomes = [];
    }
  }

  readonly #call = (index: number, data: unknown, path: string): Outcome => {
    const outcomes = typeof data === 'object' && data !== null ? (this.#outcomes[index] ??= new WeakMap()) : undefined;
    const known = outcomes?.get(data as object);
    // A program's value may hold one object in two places.
    if (known && (known.findings.length === 0 || known.path === path)) return known;
    const validate = (this.#compiled[index] ??= this.compile(this.bundle.schemas[index]));
    const isValid = validate(data, { instancePath: path } as Parameters<ValidateFunction>[1]);
    const { props, items = 0 } = (isValid && validate.evaluated) || {};
    const findings = isValid ? [] : findingsOf(validate.errors!, this.bundle);
    const outcome = { path, findings, props, items: items === true ? Infinity : items };
    outcomes?.set(data as object, outcome);
    return outcome;
  };

  keyword({ _, Name }: Codegen): CodeKeywordDefinition {
    const code = (context: KeywordCxt): void => {
      const { gen, data, it } = context;
      const call = gen.scopeValue('keyword', { ref: this.#call });
      const outcome = gen.const('outcome', _`${call}(${context.schema}, ${data}, instancePath + ${it.errorPath})`);
      if (this.bundle.needsEvaluated) {
        // A copy, since Ajv adds to it.
        const props = gen.var('props', _`${outcome}.props === true || { ...${outcome}.props }`);
        context.mergeEvaluated({ ...it, props, items: gen.var('items', _`${outcome}.items`) }, Name);
      }
      context.setParams({ outcome });
      context.pass(_`${outcome}.findings.length === 0`);
    };
    const params = ({ params }: Pick<KeywordCxt, 'params'>): ReturnType<typeof _> =>
      _`{ findings: ${params.outcome}.findings }`;
    return { keyword: CALL, code, error: { message: '', params } };
  }
}
