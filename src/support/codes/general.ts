export const GENERAL_CODES = {
  usage: 'The command line is wrong.',
  'bad-option': 'An option given to a function is wrong.',
  'bad-value': 'A value cannot be read, or is not allowed.',
  limit: 'A stated limit of size or nesting is passed.',
  'unreadable-file': 'A file cannot be read.',
  'unwritable-file': 'A file cannot be written.',
  'bad-encoding': 'A text file is in an encoding that cannot be read.',
  'bad-extension': 'A module of operators cannot be loaded.',
  'bad-operator': "An operator's definition is wrong, or it broke that definition.",
};
