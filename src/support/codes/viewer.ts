export const VIEWER_CODES = {
  'unknown-group': 'The workflow has no such group.',
  'unknown-revision': 'What `--against` names is neither a file nor a git revision that has the workflow.',
  'cannot-view': 'The run has started, or has a view already.',
  'fixed-property': 'A property was changed in the live view that no node would read again.',
  'cannot-listen': "The view's port cannot be opened.",
  'bad-request': "The view's server was sent something that it does not understand.",
};
