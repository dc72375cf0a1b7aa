import { arrayOf, nullableOf, type Type } from '../index.js';
import { CONSTRUCTOR, type Callable, type Parameter } from './callable.js';
import type { Linking, FrameworkClass } from './declare.js';
import { KEYWORD_TYPES, typeParameter, Void } from './kinds.js';

export type FindType = (name: string, args: readonly Type[]) => Type;

export interface Declared extends Callable {
  readonly accessor: 'get' | 'set' | undefined;
}

const HEAD = /^(static )?(set )?(?:(.*) )?(\w+)(?:<([\w,;]+)>)?$/;

const headOf = (signature: string): RegExpExecArray => HEAD.exec(signature.split('(')[0])!;

export const nameIn = (signature: string): string => headOf(signature)[4];

function readType(tokens: string[], find: FindType): Type {
  const name = tokens.shift()!;
  const args: Type[] = [];
  if (tokens[0] === '<') while (tokens.shift() !== '>') args.push(readType(tokens, find));
  let type = KEYWORD_TYPES[name] ?? find(name, args);
  while (tokens[0] === '?' || tokens[0] === '[]') type = (tokens.shift() === '?' ? nullableOf : arrayOf)(type);
  return type;
}

const tokensOf = (text: string): string[] => text.match(/[\w.]+|\[\]|\S/g) ?? [];

/** The overloads that one entry of a class's members stands for. */
export function readSignature(
  signature: string,
  code: Linking,
  from: FrameworkClass,
  owner: Type,
  known: FindType,
): Declared[] {
  const [, isStatic, isSetter, returned, name, ownNames] = headOf(signature);
  const names = ownNames?.split(/[,;]/) ?? [];
  const typeParameters = names.map((each) => typeParameter(each, signature));
  const named = (classArgs: readonly Type[], ownArgs: readonly Type[]): Record<string, Type> =>
    Object.fromEntries([
      ...from.parameterNames.map((each, index) => [each, classArgs[index]]),
      ...names.map((each, index) => [each, ownArgs[index]]),
    ]);
  const variables = named(owner.args, typeParameters);
  const find: FindType = (each, args) => variables[each] ?? known(each, args);

  const tokens = tokensOf(/\((.*)\)/.exec(signature)?.[1] ?? '');
  const isExtension = tokens[0] === 'this' && tokens.shift() !== undefined;
  const parameters: Parameter[] = [];
  let least = Infinity;
  while (tokens.length > 0) {
    const mark = /^(ref|out|params)$/.test(tokens[0]) ? tokens.shift() : undefined;
    const mode = mark === 'ref' || mark === 'out' ? mark : undefined;
    parameters.push({ type: readType(tokens, find), name: tokens.shift()!, mode, isParams: mark === 'params' });
    if (tokens.shift() === '?') [least] = [Math.min(least, parameters.length - 1), tokens.shift()];
  }
  const type = name === CONSTRUCTOR ? owner : readType(tokensOf(returned), find);
  if (isSetter) parameters.push({ name: 'value', type });
  const full: Declared = {
    name,
    owner,
    typeParameters,
    parameters,
    isExtension,
    isStatic: isStatic !== undefined || name === CONSTRUCTOR,
    writtenArity: ownNames?.split(';')[0].split(',').length,
    returns: isSetter ? Void : type,
    accessor: isSetter ? 'set' : name === 'this' || !signature.includes('(') ? 'get' : undefined,
    link: (site) => code.link(named(site.owner.args, site.typeArguments), site),
  };
  const shorter = parameters
    .slice(least)
    .map((_, more) => ({ ...full, parameters: parameters.slice(0, least + more) }));
  return [...shorter, full];
}
