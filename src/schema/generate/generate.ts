import { basename } from 'node:path';
import { ShohinError } from '../../support/errors.js';
import { deriveModel } from '../model/derive-model.js';
import { lineageOfModel } from '../model/model.js';
import type { SchemaModel } from '../model/model.js';
import { namespaceOf, stemOf } from '../model/names.js';
import { loadSchema } from '../source/load-schema.js';
import type { LoadOptions, SchemaSource } from '../source/load-schema.js';
import { headerFor, indented, spaced } from './code-text.js';
import { csharpLines } from './csharp.js';
import { givenNamespace } from './namespace.js';
import { classDeclaration } from './typescript-classes.js';
import { helpersFor } from './typescript-helpers.js';
import { interfaceDeclaration } from './typescript-interfaces.js';
import { INDENT, TypeScriptSyntax } from './typescript-syntax.js';

export interface GenerateOptions extends LoadOptions {
  /** TypeScript by default. */
  readonly language?: 'typescript' | 'csharp';
  /** For TypeScript: interfaces, the default, or classes with `fromJS` and `toJSON`. */
  readonly style?: 'interfaces' | 'classes';
  /** C# is put in one named after the schema's file by default, and TypeScript in none. */
  readonly namespace?: string;
}

export interface GeneratedFile {
  /** A name for the file, without a folder. */
  readonly fileName: string;
  readonly code: string;
}

function typescriptLines(model: SchemaModel, { style = 'interfaces', namespace }: GenerateOptions): string[] {
  const syntax = new TypeScriptSyntax(model);
  // A class must come after its base.
  const types = new Set(
    model.types.flatMap<SchemaModel['types'][number]>((type) =>
      type.kind === 'class' ? lineageOfModel(type).reverse() : type,
    ),
  );
  const declarations = [...types].map((type) => {
    if (type.kind === 'enum') return syntax.enumDeclaration(type);
    return style === 'classes' ? classDeclaration(type, syntax) : interfaceDeclaration(type, model, syntax);
  });
  const exported = spaced([...declarations, ...model.aliases.map((alias) => syntax.aliasDeclaration(alias))]);
  const lines = spaced([exported, ...helpersFor(exported.join('\n'), syntax)]);
  return namespace === undefined ? lines : [`export namespace ${namespace} {`, ...indented(lines, INDENT), '}'];
}

function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new ShohinError('usage', `the ${name} is ${choices.join(' or ')}, not ${value}`);
}

/** Source code for the types of a schema. */
export async function generate(source: SchemaSource, options: GenerateOptions = {}): Promise<GeneratedFile> {
  checkChoice('language', options.language, ['typescript', 'csharp']);
  checkChoice('style', options.style, ['interfaces', 'classes']);
  if (options.namespace !== undefined && !/^[\p{L}_][\p{L}\d_-]*(\.[\p{L}_][\p{L}\d_-]*)*$/u.test(options.namespace)) {
    throw new ShohinError('usage', `${JSON.stringify(options.namespace)} cannot be a namespace`, {
      hint: 'write names with dots between them, as in MyLab.Rig',
    });
  }
  const schema = await loadSchema(source, options);
  const model = deriveModel(schema, 'code');
  const isCSharp = options.language === 'csharp';
  if (model.types.length === 0 && (isCSharp || model.aliases.length === 0))
    throw schema.error('the schema describes no class or enum');
  const { file } = schema.document.source;
  const given = options.namespace && givenNamespace(options.namespace, options.language ?? 'typescript');
  const namespace = given ?? namespaceOf(stemOf(file ?? ''));
  const lines = isCSharp ? csharpLines(model, namespace) : typescriptLines(model, { ...options, namespace: given });
  const code = [headerFor(file && basename(file)), '', ...lines, ''].join('\n');
  // Not Sgen's `.Generated.cs`, which must never be overwritten.
  return { fileName: `${namespace}.${isCSharp ? 'cs' : 'ts'}`, code };
}
