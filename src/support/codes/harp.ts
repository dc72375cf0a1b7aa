export const HARP_CODES = {
  'bad-device-file': "A Harp device's device.yml cannot be read.",
  'unknown-register': 'The Harp device has no such register.',
  'bad-harp-message': 'A Harp message lacks what a node reads from it.',
  'harp-error-reply': 'A Harp device refused a command.',
  'wrong-device': 'Another Harp device is on the port.',
  'no-answer': 'Nothing on the port answers as a Harp device.',
  'bad-harp-log': 'A file or folder is not a Harp log, or is damaged.',
};
