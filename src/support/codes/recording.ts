export const RECORDING_CODES = {
  'no-recording': 'No recording was given.',
  'bad-setting': "A property's value does not suit the recording.",
  'bad-table': 'A table cannot be read.',
  'bad-header': 'A table lacks a column that is needed.',
  'bad-number': 'A cell is not a number.',
  'bad-time': 'Times are missing or out of order.',
  'bad-unit': "A unit's name or number cannot be used.",
  'bad-npy': 'An `.npy` file cannot be read.',
  'bad-phy-folder': 'A Kilosort or Phy folder is incomplete.',
  'too-little-data': 'There is too little to encode or decode.',
};
