/** The run refused a request, and said why. */
export class Refusal extends Error {}

/** Asks the run. The page's own query holds the token. */
export async function ask<Answer>(
  action: 'frame' | 'property' | 'scrub' | 'stop' | 'close',
  body: object = {},
): Promise<Answer> {
  const response = await fetch(`/${action}${location.search}`, { method: 'POST', body: JSON.stringify(body) });
  if (!response.ok) throw new Refusal(await response.text());
  return (await response.json()) as Answer;
}
