// The expression language is in language/index.ts, so that only workflows that use it load it.
export { compareConversions } from './better-conversion.js';
export { unescapeRegex } from './dotnet-regex.js';
export { requireIndexer } from './indexers.js';
export { compileMapping, findMapping, mappingConverter } from './mapping.js';
export { findMember, requireMember } from './members.js';
export { compileParsePattern, type ParsePattern } from './parse-pattern.js';
export { compileSelector, selectMembers, type SelectedMember, type Selection } from './selector.js';
