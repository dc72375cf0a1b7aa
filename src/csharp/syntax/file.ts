import { orFault, ScriptFault } from '../fault.js';
import { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { parseAttributes, parseConstraints, parseHead, parseMember, parseParameters, type Head } from './members.js';
import { tokenize, type Token } from './tokens.js';
import type { FieldSyntax, FileSyntax, MemberSyntax, NamespaceSyntax, TypeDeclaration } from './tree.js';
import type { TypeParameterSyntax } from './tree.js';
import { parseType, systemType } from './types.js';

const TYPE_KINDS = /^(class|struct|interface|enum|delegate)$/;

function parseTypeParameters(cursor: Cursor): TypeParameterSyntax[] {
  if (!cursor.take('<')) return [];
  return cursor.list('>', () => {
    const flags = new Set(cursor.is('in') || cursor.is('out') ? [cursor.next().text] : []);
    return { name: cursor.name(), bounds: [], flags };
  });
}

function parseEnumMember(cursor: Cursor): FieldSyntax {
  const [attributes, line, name] = [parseAttributes(cursor), cursor.line, cursor.name()];
  const value = cursor.take('=') ? parseExpression(cursor) : undefined;
  const modifiers = new Set(['public', 'const']);
  return { kind: 'field', attributes, modifiers, name, type: systemType('Int32', line), value, line };
}

/** Goes past a member that cannot be read: to the end of its braces, or its semicolon. */
function skipMember(cursor: Cursor): void {
  while (!cursor.atEnd && !cursor.is('}') && !cursor.take(';')) {
    const isBody = cursor.is('{');
    cursor.at += /^[([{]$/.test(cursor.symbol()) ? cursor.pastBrackets() : 1;
    if (isBody) return;
  }
}

function parseMembers(cursor: Cursor): MemberSyntax[] {
  const members: MemberSyntax[] = [];
  while (!cursor.take('}')) {
    const { at, line } = cursor;
    const read = orFault(() => {
      const head = parseHead(cursor);
      return TYPE_KINDS.test(cursor.symbol()) ? [parseTypeDeclaration(cursor, head)] : parseMember(cursor, head);
    }, line);
    if (read instanceof ScriptFault) {
      cursor.fault ??= read;
      cursor.at = at;
      if (cursor.atEnd) break;
      skipMember(cursor);
    } else members.push(...read);
  }
  return members;
}

/** A delegate type has one member, `Invoke`. */
function parseDelegate(cursor: Cursor, head: Head): TypeDeclaration {
  const [returns, name, typeParameters] = [parseType(cursor), cursor.name(), parseTypeParameters(cursor)];
  const parameters = parseParameters(cursor);
  parseConstraints(cursor, typeParameters);
  cursor.expect(';');
  const modifiers = new Set(['public']);
  const invoke = {
    ...head,
    kind: 'method',
    name: 'Invoke',
    modifiers,
    returns,
    parameters,
    typeParameters: [],
  } as const;
  return { ...head, kind: 'delegate', name, typeParameters, bases: [], members: [invoke] };
}

function parseTypeDeclaration(cursor: Cursor, head: Head): TypeDeclaration {
  if (!TYPE_KINDS.test(cursor.symbol())) cursor.expected('a class');
  const kind = cursor.next().text as TypeDeclaration['kind'];
  if (kind === 'delegate') return parseDelegate(cursor, head);
  const [name, typeParameters] = [cursor.name(), parseTypeParameters(cursor)];
  const bases = cursor.take(':') ? cursor.separated(() => parseType(cursor)) : [];
  parseConstraints(cursor, typeParameters);
  cursor.expect('{');
  const members = cursor.nested(() =>
    kind === 'enum' ? cursor.list('}', () => parseEnumMember(cursor)) : parseMembers(cursor),
  );
  cursor.take(';');
  return { ...head, kind, name, typeParameters, bases, members };
}

function dottedName(cursor: Cursor): string[] {
  if (cursor.is('::', 1)) cursor.at += 2;
  const parts = [cursor.name()];
  while (cursor.take('.')) parts.push(cursor.name());
  return parts;
}

function parseUsing(cursor: Cursor, namespace: NamespaceSyntax): void {
  if (cursor.take('static')) namespace.staticUsings.push(parseType(cursor));
  else if (!cursor.is('=', 1)) namespace.usings.push(dottedName(cursor).join('.'));
  else namespace.aliases.set(cursor.name(), (cursor.at++, parseType(cursor)));
  cursor.expect(';');
}

function namesIn(tokens: readonly Token[], words: Set<string>, dottedNames: Set<string>): void {
  let run = '';
  tokens.forEach(({ kind, text, parts }, index) => {
    for (const part of parts ?? []) if (typeof part !== 'string') namesIn(part.tokens, words, dottedNames);
    if (kind !== 'name') return;
    words.add(text);
    run = tokens[index - 1]?.text !== '.' ? text : tokens[index - 2]?.kind === 'name' && run ? `${run}.${text}` : '';
    if (run.includes('.') && run.length < 300) dottedNames.add(run);
  });
}

export function parseFile(text: string): FileSyntax {
  const tokens: Token[] = [];
  const unreadable = orFault(() => tokenize(text, tokens));
  const cursor = new Cursor(tokens);
  const types: FileSyntax['types'][number][] = [];
  const namespaces: NamespaceSyntax[] = [];
  const open = (outer: NamespaceSyntax | undefined, part: string): NamespaceSyntax => {
    const name = outer?.name ? `${outer.name}.${part}` : part;
    namespaces.push({ name, outer, usings: [], aliases: new Map(), staticUsings: [] });
    return namespaces.at(-1)!;
  };
  const parseBody = (namespace: NamespaceSyntax, braced: boolean): void => {
    while (braced ? !cursor.take('}') : !cursor.atEnd) {
      if (cursor.take(';')) continue;
      if (cursor.take('using')) parseUsing(cursor, namespace);
      else if (cursor.is('[') && cursor.isName('assembly', 1)) cursor.at += cursor.pastBrackets();
      else if (cursor.take('namespace')) {
        const inner = dottedName(cursor).reduce(open, namespace);
        cursor.nested(() => parseBody(inner, cursor.take('{')));
      } else types.push({ declaration: parseTypeDeclaration(cursor, parseHead(cursor)), namespace });
    }
  };
  const stopped = orFault(() => parseBody(open(undefined, ''), false));
  const [words, dottedNames] = [new Set<string>(), new Set<string>()];
  namesIn(tokens, words, dottedNames);
  const fault = [unreadable, cursor.fault, stopped].find((each) => each instanceof ScriptFault);
  return { types, namespaces, words, dottedNames, fault };
}
