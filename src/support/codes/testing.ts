export const TESTING_CODES = {
  'unknown-node': 'No node matches the key.',
  'unknown-name': 'No subject, input or replacement has that name.',
  'unknown-operator': 'No standard operator has that name.',
  'ambiguous-name': 'The key matches several nodes, where one is needed.',
  'not-a-source': 'The name only records, and cannot be pushed into.',
  'not-running': 'The nested workflow that declares the subject is not running, or no window is open.',
  'still-running': 'The run must end first.',
  'still-working': 'The workflow is waiting for asynchronous work.',
  'wide-replacement': 'A wildcard in `replace` also takes operators that work.',
  'not-a-device': 'The key matches no simulated device.',
  'too-many-values': 'More values went by than the test keeps.',
  'bad-marbles': 'A marble diagram cannot be read.',
};
