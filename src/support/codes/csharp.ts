export const CSHARP_CODES = {
  'script-exception': 'A C# script threw an exception.',
  'script-unsupported': 'A C# script came, while running, to something that is not supported.',
};
