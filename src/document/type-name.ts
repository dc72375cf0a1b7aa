import { ShohinError } from '../support/errors.js';
import { MAX_NESTING } from '../support/limits.js';
import { instanceAttribute, type XmlElement } from './xml.js';

export const WORKFLOW_NAMESPACE = 'https://bonsai-rx.org/2018/workflow';

/** A .NET type as a file names it. */
export interface TypeName {
  readonly namespace: string;
  readonly assembly: string;
  readonly name: string;
  readonly args: readonly TypeName[];
  /** How many `[]` follow it. */
  readonly arrayDepth: number;
}

export function fullNameOf({ namespace, name }: Pick<TypeName, 'namespace' | 'name'>): string {
  return namespace === '' ? name : `${namespace}.${name}`;
}

function badName(message: string, { line, column }: XmlElement): ShohinError {
  return new ShohinError('bad-type-name', message, { line, column });
}

function resolveName(qualified: string, element: XmlElement): Pick<TypeName, 'namespace' | 'assembly' | 'name'> {
  const colon = qualified.indexOf(':');
  const prefix = colon < 0 ? '' : qualified.slice(0, colon);
  const name = qualified.slice(colon + 1);
  const uri = element.namespaces.get(prefix);
  if (uri === undefined && prefix !== '') {
    throw badName(`the prefix ${prefix} of the type ${qualified} is not declared`, element);
  }
  if (uri === WORKFLOW_NAMESPACE) return { namespace: 'Bonsai.Expressions', assembly: 'Bonsai.Core', name };
  const clr = /^clr-namespace:([^;]*);\s*assembly=([^,]*)/.exec(uri ?? '');
  if (clr === null) return { namespace: uri ?? '', assembly: '', name };
  return { namespace: clr[1].trim(), assembly: clr[2].trim(), name };
}

/** Reads a list such as `rx:Take,sys:Tuple(sys:Int32,sys:String[])`. */
function parseTypeArguments(text: string, element: XmlElement): TypeName[] {
  const tokens = text.match(/\[\]|[^\s,()[\]]+|\S/g) ?? [];
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const malformed = (): ShohinError => badName(`cannot read TypeArguments="${text.slice(0, 200)}"`, element);
  const list = (depth: number): TypeName[] => {
    const names: TypeName[] = [];
    do {
      const token = tokens[at++];
      if (token === undefined || /^[,()[\]]/.test(token) || depth > MAX_NESTING) throw malformed();
      const args = take('(') ? list(depth + 1) : [];
      if (args.length > 0 && !take(')')) throw malformed();
      let arrayDepth = 0;
      while (take('[]')) arrayDepth += 1;
      if (arrayDepth > MAX_NESTING) throw malformed();
      names.push({ ...resolveName(token, element), args, arrayDepth });
    } while (take(','));
    return names;
  };
  const names = tokens.length === 0 ? [] : list(0);
  if (at < tokens.length) throw malformed();
  return names;
}

/** The element's `xsi:type`, with its `TypeArguments`. */
export function typeNameOf(element: XmlElement): TypeName | undefined {
  const written = instanceAttribute(element, 'type');
  if (written === undefined) return undefined;
  const { namespace, assembly, name } = resolveName(written.trim(), element);
  const typeArguments = element.attributes.get('TypeArguments');
  const args = typeArguments === undefined ? [] : parseTypeArguments(typeArguments, element);
  return { namespace, assembly, name, args, arrayDepth: 0 };
}
