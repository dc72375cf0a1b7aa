export const HARP_CODES = {};
