export const CSHARP_CODES = {};
