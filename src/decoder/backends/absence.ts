import { ShohinError } from '../../support/errors.js';

/** Why a back end or a device cannot be used, and how to get it if there is a way. */
export interface Absence {
  readonly reason: string;
  readonly remedy?: string;
}

export class Unavailable extends ShohinError {
  constructor(
    what: string,
    readonly absence: Absence,
    instead: string,
    cause?: unknown,
  ) {
    const hint = absence.remedy ? `${instead}, or ${absence.remedy}` : instead;
    super('device-unavailable', `${what} is not available: ${absence.reason}`, { hint, cause });
  }
}
