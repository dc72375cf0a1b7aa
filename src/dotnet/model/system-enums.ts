import { ROUNDINGS } from '../values/decimal.js';
import { defineEnum, type EnumDefinition } from './define.js';
import type { Type } from './type.js';

const plain = (namespace: string, name: string, members: EnumDefinition['members']): Type<number> =>
  defineEnum({ namespace, name, members });
const flags = (namespace: string, name: string, members: EnumDefinition['members']): Type<number> =>
  defineEnum({ namespace, name, members, flags: true });

/** Enums of .NET's own that methods take, or that a workflow may name in `TypeArguments`. */
export const SystemEnums = Object.freeze({
  MidpointRounding: plain('System', 'MidpointRounding', ROUNDINGS),
  StringComparison: plain('System', 'StringComparison', [
    'CurrentCulture',
    'CurrentCultureIgnoreCase',
    'InvariantCulture',
    'InvariantCultureIgnoreCase',
    'Ordinal',
    'OrdinalIgnoreCase',
  ]),
  StringSplitOptions: flags('System', 'StringSplitOptions', ['None', 'RemoveEmptyEntries', 'TrimEntries']),
  ConsoleColor: plain(
    'System',
    'ConsoleColor',
    'Black DarkBlue DarkGreen DarkCyan DarkRed DarkMagenta DarkYellow Gray DarkGray Blue Green Cyan Red Magenta Yellow White'.split(
      ' ',
    ),
  ),
  SearchOption: plain('System.IO', 'SearchOption', ['TopDirectoryOnly', 'AllDirectories']),
  FileMode: plain('System.IO', 'FileMode', {
    CreateNew: 1,
    Create: 2,
    Open: 3,
    OpenOrCreate: 4,
    Truncate: 5,
    Append: 6,
  }),
  FileAccess: flags('System.IO', 'FileAccess', { Read: 1, Write: 2, ReadWrite: 3 }),
  FileShare: flags('System.IO', 'FileShare', { None: 0, Read: 1, Write: 2, ReadWrite: 3, Delete: 4, Inheritable: 16 }),
});
