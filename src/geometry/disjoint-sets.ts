/** Sets of whole numbers that can be joined. Only those that have been are stored. */
export class DisjointSets {
  private readonly parents = new Map<number, number>();

  rootOf(member: number): number {
    let root = member;
    for (let parent = this.parents.get(root); parent !== undefined; parent = this.parents.get(root)) root = parent;
    if (root !== member) this.parents.set(member, root);
    return root;
  }

  /** The root of `host` stays the root. */
  join(member: number, host: number): void {
    const [from, to] = [this.rootOf(member), this.rootOf(host)];
    if (from !== to) this.parents.set(from, to);
  }
}
