// The expression language is in language/index.ts, so that only workflows that use it load it.
export { compareConversions } from '../dotnet/rules/better-conversion.js';
export { unescapeRegex } from './dotnet-regex.js';
export { requireIndexer } from '../dotnet/members/indexers.js';
export { compileMapping, findMapping, mappingConverter } from './mapping.js';
export { findMember, requireMember } from '../dotnet/members/properties.js';
export { compileParsePattern, type ParsePattern } from './parse-pattern.js';
export { compileSelector, selectMembers, type SelectedMember, type Selection } from './selector.js';
