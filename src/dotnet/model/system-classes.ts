import { badText, nullValue } from '../faults.js';
import { defineClass } from './define.js';
import { Bool, Int32, Text } from './primitives.js';
import type { Type } from './type.js';

const GUID_DIGITS = /^([\da-f]{8})(-?)([\da-f]{4})\2([\da-f]{4})\2([\da-f]{4})\2([\da-f]{12})$/;

export const EMPTY_GUID = '00000000-0000-0000-0000-000000000000';

export function parseGuid(text: string): string {
  const bare = text.trim().replace(/^\{(.{36})\}$|^\((.{36})\)$/, '$1$2');
  const [, first, , ...rest] = GUID_DIGITS.exec(bare.toLowerCase()) ?? badText(text, 'Guid');
  return [first, ...rest].join('-');
}

/** Its value is its usual text, in lower case. */
export const Guid: Type<string> = defineClass<string>({
  name: 'Guid',
  namespace: 'System',
  valueType: true,
  equalByMembers: false,
  constructors: [{ parameters: [Text], create: (text: string | null) => parseGuid(text ?? nullValue('make a Guid')) }],
  defaultValue: () => EMPTY_GUID,
  toText: (guid) => guid,
  parse: parseGuid,
  is: (value) => typeof value === 'string' && value.length === EMPTY_GUID.length && GUID_DIGITS.test(value),
});

const absolute = (uri: string): URL => (URL.canParse(uri) ? new URL(uri) : badText(uri, 'absolute Uri'));
const DEFAULT_PORTS: Readonly<Record<string, number>> = {
  'http:': 80,
  'https:': 443,
  'ws:': 80,
  'wss:': 443,
  'ftp:': 21,
};
const portOf = ({ port, protocol }: URL): number => (port === '' ? (DEFAULT_PORTS[protocol] ?? -1) : Number(port));

/** Its value is the text that it was made from. */
export const Uri: Type<string> = defineClass<string>({
  name: 'Uri',
  namespace: 'System',
  members: [
    { name: 'AbsolutePath', type: Text, get: (uri) => absolute(uri).pathname },
    { name: 'AbsoluteUri', type: Text, get: (uri) => absolute(uri).href },
    { name: 'Host', type: Text, get: (uri) => absolute(uri).hostname },
    { name: 'Port', type: Int32, get: (uri) => portOf(absolute(uri)) },
    { name: 'Query', type: Text, get: (uri) => absolute(uri).search },
    { name: 'Fragment', type: Text, get: (uri) => absolute(uri).hash },
    { name: 'Scheme', type: Text, get: (uri) => absolute(uri).protocol.slice(0, -1) },
    { name: 'OriginalString', type: Text, get: (uri) => uri },
    { name: 'IsAbsoluteUri', type: Bool, get: (uri) => URL.canParse(uri) },
  ],
  constructors: [
    { parameters: [Text], create: (text: string | null) => absolute(text ?? nullValue('make a Uri')) && text! },
  ],
  toText: (uri) => (URL.canParse(uri) ? new URL(uri).href : uri),
  parse: (text) => text,
  is: (value) => typeof value === 'string',
  from: (value) => (value instanceof URL ? value.href : undefined),
});

const GENERAL_FAILURE = 0x80131500 | 0;

export const Exception: Type<Error> = defineClass<Error>({
  name: 'Exception',
  namespace: 'System',
  members: () => [
    { name: 'Message', type: Text, get: (error) => error.message },
    { name: 'InnerException', type: Exception, get: (error) => (error.cause instanceof Error ? error.cause : null) },
    // These say where in .NET it was thrown, which has no counterpart here. Bonsai has them, so logs of failures do.
    ...['Source', 'StackTrace', 'HelpLink'].map((name) => ({ name, type: Text, get: () => '', unlisted: true })),
    { name: 'HResult', type: Int32, get: () => GENERAL_FAILURE, unlisted: true },
  ],
  constructors: [{ parameters: [Text], create: (message: string) => new Error(message) }],
  toText: (error) => `System.Exception: ${error.message}`,
  is: (value) => value instanceof Error,
  from: (value) => (typeof value === 'string' ? new Error(value) : undefined),
});
