import { causeOf, ShohinError } from '../../src/support/errors.js';

const LAST_PORT = 65_535;

const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'the host name could not be looked up',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ETIMEDOUT: 'there was no answer',
  EMSGSIZE: 'the message is too large for UDP',
};

export function networkFault(action: string, cause: unknown): ShohinError {
  const words = NETWORK_CAUSES[(cause as NodeJS.ErrnoException).code ?? ''] ?? causeOf(cause);
  return new ShohinError('connection-failed', `cannot ${action}: ${words}`, { cause });
}

/** Node would wrap a UDP port that is out of range round to another one. */
export function checkedPort(port: number): number {
  if (port < 0 || port > LAST_PORT) throw new Error(`a port is a number from 0 to ${LAST_PORT}`);
  return port;
}
