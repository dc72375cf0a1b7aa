// Over SSH a user's name alone is no secret; over HTTP it is often a token.
const IN_AUTHORITY = /(?<=https?:\/\/)[^/\s]+(?=@)|(?<=:\/\/)[^/\s:@]*:[^/\s]+(?=@)/gi;
const IN_QUERY = /(?<=:\/\/\S{1,2000}[?&][\w-]{0,40}(?:token|key|sig|signature|secret|password|auth)=)[^&\s"']+/gi;
const IN_SETTING = /(?<=_(?:authToken|auth|password)\s{0,3}=\s{0,3})\S+/gi;

/** `text` with the passwords and tokens of addresses and npm settings masked. */
export function redacted(text: string): string {
  return [IN_AUTHORITY, IN_QUERY, IN_SETTING].reduce((result, secret) => result.replace(secret, '***'), text);
}

export function holdsCredential(text: string): boolean {
  return redacted(text) !== text;
}
