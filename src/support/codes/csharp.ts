export const CSHARP_CODES = {
  'script-exception': 'A C# script threw an exception.',
  'script-file-missing': 'A C# script reads a file or a folder that is not there.',
  'script-unsupported': 'A C# script came, while running, to something that is not supported.',
};
