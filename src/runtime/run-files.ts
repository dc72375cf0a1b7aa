import { ShohinError } from '../support/errors.js';
import { identityOf, isSameIdentity, type FileIdentity } from '../support/file-identity.js';
import { shownPath } from '../support/paths.js';
import type { PlanNode } from './plan.js';

export type FileUse = 'read' | 'write';

interface Claim {
  readonly node: PlanNode;
  readonly path: string;
  readonly use: FileUse;
  readonly identity: FileIdentity;
}

/** The files that a run has in use, by their identity. Any number may read one, or one may write it. */
export class RunFiles {
  private readonly claims = new Set<Claim>();

  claim(node: PlanNode, path: string, use: FileUse): () => void {
    const identity = identityOf(path);
    if (identity === undefined) return () => undefined;
    const claim = { node, path, use, identity };
    for (const other of this.claims) {
      if ((use === 'write' || other.use === 'write') && isSameIdentity(identity, other.identity)) {
        throw collision(claim, other);
      }
    }
    this.claims.add(claim);
    return () => void this.claims.delete(claim);
  }
}

function collision(claim: Claim, other: Claim): ShohinError {
  const { path, line } = other.node.place;
  const who = other.node === claim.node ? 'this node' : `${path.at(-1) ?? 'the node'} at line ${line}`;
  const spelling = other.path === claim.path ? '' : `, as ${shownPath(other.path)}`;
  return new ShohinError(
    'file-in-use',
    `cannot ${claim.use} ${shownPath(claim.path)}: ${who} ${other.use}s it${spelling}`,
    {
      hint: 'write to another file',
    },
  );
}
