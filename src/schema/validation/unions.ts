import type { CodeKeywordDefinition } from 'ajv';

/** These replace Ajv's own, whose code nests one level for each branch and overflows the stack at some hundreds. */
export function unionKeywords({ _ }: Pick<typeof import('ajv'), '_'>): (CodeKeywordDefinition & { keyword: string })[] {
  return ['anyOf', 'oneOf'].map((keyword) => ({
    keyword,
    trackErrors: true,
    error: { message: '', params: ({ params }) => _`{ passingSchemas: ${params.passing} }` },
    code(context) {
      const { gen } = context;
      const [passing, isValid] = [gen.let('passing', 0), gen.name('valid')];
      (context.schema as unknown[]).forEach((_branch, schemaProp) => {
        context.mergeValidEvaluated(context.subschema({ keyword, schemaProp, compositeRule: true }, isValid), isValid);
        gen.if(isValid, () => gen.code(_`${passing}++`));
      });
      context.setParams({ passing });
      context.result(
        keyword === 'anyOf' ? _`${passing} > 0` : _`${passing} === 1`,
        () => context.reset(),
        () => context.error(true),
      );
    },
  }));
}
