// These run TypeScript's compiler, which takes seconds to start.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { fromType, generate, validate } from '../../src/schema/index.js';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { AWKWARD } from './awkward-schemas.js';

const VARIANTS = [{ style: 'interfaces' }, { style: 'classes' }, { style: 'classes', namespace: 'My.Lab' }];

function compilerErrors(files) {
  const folder = scratch(files);
  const strictest = { strict: true, noImplicitOverride: true, noUnusedLocals: true, noUnusedParameters: true };
  const options = {
    ...strictest,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es5.d.ts'],
    module: ts.ModuleKind.CommonJS,
    types: [],
    skipLibCheck: true,
  };
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(folder, name)),
    options,
  );
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file?.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
    return `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}: ${line}`;
  });
}

async function everyVariantOf(schemas) {
  const files = {};
  for (const [index, schema] of schemas.entries()) {
    for (const [variant, options] of VARIANTS.entries())
      files[`${index}-${variant}.ts`] = (await generate(schema, options)).code;
  }
  return files;
}

async function classesOf(schema) {
  const { code } = await generate(schema, { style: 'classes' });
  const exports = {};
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  new Function('exports', ts.transpile(code, compilerOptions))(exports);
  return exports;
}

describe('TypeScript', { timeout: 60_000 }, () => {
  it('passes tsc --strict, whatever names and descriptions the schema holds', async () => {
    expect(compilerErrors(await everyVariantOf(Object.values(AWKWARD).map(({ schema }) => schema)))).toEqual([]);
  });

  it('passes tsc --strict for real schemas', async (context) => {
    const schemas = [
      needsShared(context, 'corpus'),
      needsShared(context, 'conformance', 'schema', 'Extensions'),
    ].flatMap((folder) =>
      readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith('.json') ? join(folder, name) : [])),
    );
    expect(compilerErrors(await everyVariantOf(schemas))).toEqual([]);
  });

  it('has interfaces that take a right document and refuse a wrong one', async () => {
    const { schema, document } = AWKWARD.shapes;
    const use = `import type { Pet, Shapes } from './shapes';
      export const right: Shapes = ${JSON.stringify({ ...document, events: { today: [{ what: 'Lick', at: 1 }] } })};
      export const lives = (pet: Pet) => (pet.kind === 'dog' ? 1 : pet.lives);
      export const wrong: Shapes = { side: 'up' };`;
    expect(compilerErrors({ 'shapes.ts': (await generate(schema)).code, 'use.ts': use })).toEqual([
      expect.stringContaining('wrong'),
    ]);
  });

  it('has classes that give back the document they read', async () => {
    for (const { schema, document } of Object.values(AWKWARD)) {
      const Root = (await classesOf(schema))[schema.title];
      expect(JSON.parse(JSON.stringify(Root.fromJS(document)))).toEqual(JSON.parse(JSON.stringify(document)));
    }
  });

  it('has classes with defaults, which pick a member of a union by its tag', async () => {
    const { Shapes, Pet, Cat, Lick, Point3 } = await classesOf(AWKWARD.shapes.schema);
    expect(new Shapes().toJSON()).toEqual({ origin: { x: 1 }, side: 'right', gain: 0.5, wait: 'PT5S', pins: [1, 2] });
    const { pets, events } = Shapes.fromJS(AWKWARD.shapes.document);
    expect(pets[0].friend).toBeInstanceOf(Cat);
    expect(events.today[0]).toBeInstanceOf(Lick);
    expect(events.today[0].where).toBeInstanceOf(Point3);
    expect(() => Pet.fromJS({ kind: 'fish' })).toThrow(/no kind of Pet/);
  });
});

describe('fromType', { timeout: 60_000 }, () => {
  const source = `import type { Side } from './side.js';
    export const cache = new Map<string, number>();
    /** One rig. */
    export interface Rig {
      /**
       * How many trials.
       * @minimum 1
       * @default 10
       * @asType integer
       */
      trials: number;
      side?: Side | null;
    }`;

  it('follows imports and reads annotations', async () => {
    const folder = scratch({ '[rig]/rig.ts': source, '[rig]/side.ts': "export type Side = 'left' | 'right';" });
    const schema = await fromType(join(folder, '[rig]/rig.ts'), 'Rig');
    expect(schema).toMatchObject({ title: 'Rig', description: 'One rig.', required: ['trials'] });
    expect(schema.properties.trials).toEqual({
      type: 'integer',
      description: 'How many trials.',
      minimum: 1,
      default: 10,
    });
    expect(await validate(schema, { trials: 1, side: null })).toEqual([]);
    expect(await validate(schema, { trials: 1, side: 'up' })).toHaveLength(1);
  });

  it('names a type that is not there, and the line of an error', async () => {
    const folder = scratch({
      'a.ts': 'export interface Rig { n: number }',
      'b.ts': '\nexport interface Rig { n: Absent }',
    });
    await expect(fromType(join(folder, 'a.ts'), 'Rigg')).rejects.toMatchObject({ hint: 'did you mean Rig?' });
    await expect(fromType(join(folder, 'b.ts'), 'Rig')).rejects.toMatchObject({ line: 2, code: 'bad-type' });
  });
});
