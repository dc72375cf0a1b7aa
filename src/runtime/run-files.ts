import { ShohinError } from '../support/errors.js';
import { identityOf, isSameFile, isSameIdentity, type FileIdentity } from '../support/file-identity.js';
import { shownPath } from '../support/paths.js';
import { FolderListings } from './folder-listings.js';
import type { PlanNode } from './plan.js';

export type FileUse = 'read' | 'write';

interface Claim {
  readonly node: PlanNode;
  readonly path: string;
  readonly use: FileUse;
  readonly identity: FileIdentity;
  readonly onCollision: ((error: ShohinError) => void) | undefined;
}

/** The files that a run has in use, by their identity. Any number may read one, or one may write it. */
export class RunFiles {
  readonly listings = new FolderListings();
  /** How many paths have been looked up. */
  lookups = 0;
  /** The files that nodes' properties name just now. */
  named: () => Iterable<{ readonly node: PlanNode; readonly path: string }> = () => [];
  private readonly claims = new Set<Claim>();
  private readonly claimants = new Set<PlanNode>();

  /** `onCollision` is told when a later claim is refused because of this one. */
  claim(node: PlanNode, path: string, use: FileUse, onCollision?: (error: ShohinError) => void): () => void {
    const identity = identityOf(path);
    if (identity === undefined) return () => undefined;
    const claim = { node, path, use, identity, onCollision };
    for (const other of this.claims) {
      if ((use === 'write' || other.use === 'write') && isSameIdentity(identity, other.identity)) {
        other.onCollision?.(collision(other, claim));
        throw collision(claim, other);
      }
    }
    this.claims.add(claim);
    this.claimants.add(node);
    return () => void this.claims.delete(claim);
  }

  /** Whether a node that has yet to open any file names this one. */
  isAwaited(path: string): boolean {
    for (const named of this.named()) if (!this.claimants.has(named.node) && isSameFile(named.path, path)) return true;
    return false;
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
