import { sep } from 'node:path';
import { defineOperator, property, type OperatorDefinition, type ValuesOf } from '../../src/compiler/index.js';
import { defer, fromIterable, just, type OperatorContext } from '../../src/runtime/index.js';
import { fileNameOf, folderOf, joinText } from '../../src/support/path-text.js';
import { arrayOf, defineEnum, Types } from '../../src/dotnet/index.js';
import { searchFolder, type EntryKind } from '../kit/folder-search.js';
import { required } from '../kit/required.js';

const SEARCH_OPTIONS = { TopDirectoryOnly: 0, AllDirectories: 1 };

export const SearchOption = defineEnum({ name: 'SearchOption', namespace: 'System.IO', members: SEARCH_OPTIONS });

const properties = {
  Path: property(Types.String, '.', 'The folder to search.', { path: true }),
  SearchPattern: property(Types.String, '*', 'The names to find, with * and ? as wildcards, in any letter case.'),
  SearchOption: property(SearchOption, SEARCH_OPTIONS.TopDirectoryOnly, 'Whether to search the folders inside too.'),
};

/** Each path starts as the `Path` property is written. */
function find(kind: EntryKind, values: ValuesOf<typeof properties>, context: OperatorContext): string[] {
  const pattern = values.SearchPattern ?? '';
  const start = joinText(required(values.Path, 'Path'), folderOf(pattern) ?? '', sep);
  const search = {
    kind,
    pattern: fileNameOf(pattern),
    recursive: values.SearchOption === SEARCH_OPTIONS.AllDirectories,
  };
  return Array.from(searchFolder(context.resolvePath(start, 'read'), search), (names) =>
    names.reduce((path, name) => joinText(path, name, sep), start),
  );
}

function searches(noun: string, kind: EntryKind, what: string): OperatorDefinition[] {
  return [
    defineOperator({
      name: `Enumerate${noun}`,
      summary: `Gives the paths of the matching ${what} in a folder, one by one.`,
      properties,
      effects: ['file'],
      inputs: 0,
      output: Types.String,
      create(_, { ...values }, context) {
        // As in .NET, a folder that is not there fails when the workflow starts, before any subscription.
        checkFolder(values, context);
        return fromIterable(context, () => find(kind, values, context));
      },
    }),
    defineOperator({
      name: `Get${noun}`,
      summary: `Gives the paths of the matching ${what} in a folder, as one array.`,
      properties,
      effects: ['file'],
      inputs: 0,
      output: arrayOf(Types.String),
      create: (_, values, context) => defer(() => just(find(kind, values, context))),
    }),
  ];
}

function checkFolder(values: ValuesOf<typeof properties>, context: OperatorContext): void {
  find('folders', { ...values, SearchOption: SEARCH_OPTIONS.TopDirectoryOnly }, context);
}

export const folderOperators = [
  ...searches('Files', 'files', 'files'),
  ...searches('Directories', 'folders', 'folders'),
  ...searches('FileSystemEntries', 'both', 'files and folders'),
];
