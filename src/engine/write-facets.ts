// Writes the walls of a domain in three dimensions into the kernel's memory.
import * as Layout from "../generated/layout.js";
import { originOf } from "../geometry/frame.js";
import { boxOfPoints } from "../geometry/spatial/box-tree.js";
import { FacetIndex, type Facets } from "../geometry/spatial/facets.js";
import { diagonalOf } from "../geometry/spatial/mend.js";
import { areaOfPolygon, fencesOf, planeThrough, triangleAt } from "../geometry/spatial/polygons.js";
import { vectorAt } from "../math/vectors.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";

/** A facet that is narrower than this share of the seal has no edges to speak of, and its neighbours cover it. */
const NARROWEST = 1e-4;

/** Returns the index of the bodies' facets, in the kernel's order. */
export function writeFacets(
  heap: Heap,
  world: Layout.WorldRecord,
  { frame, space, surfaces }: Model,
  facets: Facets,
): FacetIndex {
  // Each facet reaches this far past its edges, which covers both the skin and the gaps between walls that touch.
  const seal = Math.max(2 * space.tolerance, world.skin);
  const members = facets.elements
    .map((_, facet) => facet)
    .filter((facet) => {
      const points = triangleAt(facets.corners, facet);
      return (
        surfaces.elements[facets.elements[facet]].side < 0 &&
        areaOfPolygon(points) > NARROWEST * seal * diagonalOf(boxOfPoints(points))
      );
    });
  const index = new FacetIndex(facets, members, originOf(frame), seal + 4 * world.skin);
  world.facetCount = members.length;
  world.facets = heap.allocate(members.length * Layout.FacetRecord.size);
  world.boughs = heap.allocate(index.tree.words.byteLength);
  heap.i32.set(index.tree.words, world.boughs >>> 2);
  for (const [member, facet] of members.entries()) {
    const [points, normal] = [index.cornersOf(member), index.normalOf(member)];
    const record = Layout.FacetRecord.at(heap, world.facets, member);
    record.element = facets.elements[facet];
    for (const [place, plane] of [planeThrough(vectorAt(points, 0), normal), ...fencesOf(points, normal)].entries()) {
      const written = Layout.PlaneRecord.at(heap, record.address, place);
      [written.x, written.y, written.z] = plane.normal;
      written.offset = plane.offset + (place === 0 ? world.clearance : -seal);
    }
  }
  return index;
}
