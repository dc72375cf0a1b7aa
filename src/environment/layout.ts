/** The names of what we keep in an environment's folder. */
export const ENVIRONMENT = '.bonsai';
export const MANIFEST = 'package.json';
export const LOCK = 'package-lock.json';
export const MODULES = 'node_modules';
/** Tarballs that have no other home that a clone could reach. They are committed. */
export const TARBALLS = 'tarballs';
/** Installs in progress and downloads. It is never committed. */
export const WORK = '.shohin';
/** A finished install, under WORK, that is yet to be moved into place. */
export const READY = 'ready';
/** In a portable copy, the workflows that were included from packages. */
export const PACKED_INCLUDES = 'packed-includes';

export const BONSAI_CONFIG = 'Bonsai.config';

export type Log = (message: string) => void;
