import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type TypeScript from 'typescript';
import { causeOf, ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { readTextFile } from '../support/text-file.js';
import { MAX_DOCUMENT_BYTES } from './data/document.js';
import type { JsonSchema } from './infer.js';

type Generator = typeof import('ts-json-schema-generator');
type Compiler = typeof TypeScript;

const GENERATOR = 'ts-json-schema-generator';

/** The generator brings the TypeScript compiler with it, so a plain install of shohin leaves it out. */
function loadTools(file: string): { generator: Generator; ts: Compiler } {
  for (const from of [resolve(file), join(resolve('.'), 'index.js'), import.meta.url]) {
    let path: string;
    try {
      path = createRequire(from).resolve(GENERATOR);
    } catch {
      continue;
    }
    const require = createRequire(path);
    return { generator: require(path) as Generator, ts: require('typescript') as Compiler };
  }
  throw new ShohinError('missing-package', `a schema from a type needs the package ${GENERATOR}`, {
    hint: `run "npm install --save-dev ${GENERATOR}" in your project`,
  });
}

/** The options of the nearest tsconfig.json, so that its `paths` hold. */
function compilerOptionsFor(ts: Compiler, path: string): TypeScript.CompilerOptions {
  const configFile = ts.findConfigFile(dirname(path), ts.sys.fileExists);
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  const configured = configFile && ts.getParsedCommandLineOfConfigFile(configFile, undefined, host)?.options;
  const defaults = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    allowImportingTsExtensions: true,
    types: [],
  };
  return { ...(configured || defaults), noEmit: true, strictNullChecks: true, noUnusedLocals: false };
}

function faultOf(
  ts: Compiler,
  { file: source, start = 0, messageText }: Partial<TypeScript.Diagnostic>,
  file: string,
): ShohinError {
  const message = ts.flattenDiagnosticMessageText(messageText, ' ').replace(/\.$/, '');
  return new ShohinError('bad-type', `cannot make a schema: ${message}`, {
    file: source && resolve(source.fileName) !== resolve(file) ? source.fileName : file,
    line: source && source.getLineAndCharacterOfPosition(start).line + 1,
  });
}

/** The schema of a TypeScript type. JSDoc gives descriptions, and tags such as `@minimum` give keywords. */
export async function fromType(file: string, typeName: string): Promise<JsonSchema> {
  readTextFile(file, MAX_DOCUMENT_BYTES);
  const { generator, ts } = loadTools(file);
  const program = ts.createProgram([resolve(file)], compilerOptionsFor(ts, resolve(file)));
  const source = program.getSourceFile(resolve(file));
  if (!source) throw new ShohinError('bad-type', 'cannot make a schema: this is not a TypeScript file', { file });
  const [problem] = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  if (problem) throw faultOf(ts, problem, file);

  const config = { ...generator.DEFAULT_CONFIG, topRef: false, sortProps: false };
  const parser = generator.createParser(program as never, config);
  try {
    const made = new generator.SchemaGenerator(program as never, parser, generator.createFormatter(config), config);
    const { $schema, definitions = {}, ...schema } = made.createSchema(typeName);
    return { $schema, title: typeName, ...schema, ...(Object.keys(definitions).length > 0 && { definitions }) };
  } catch (cause) {
    if (!(cause instanceof generator.RootlessError)) {
      throw faultOf(
        ts,
        (cause as { diagnostic?: TypeScript.Diagnostic }).diagnostic ?? { messageText: causeOf(cause) },
        file,
      );
    }
    const declared = source.statements.filter((statement) => !ts.isFunctionDeclaration(statement));
    const names = declared.flatMap((statement) => (statement as TypeScript.DeclarationStatement).name?.text ?? []);
    const hint = names.includes(typeName) ? 'export it, and give it no type parameters' : hintForName(typeName, names);
    throw new ShohinError('bad-type', `the file exports no type named ${typeName}`, { file, hint });
  }
}
