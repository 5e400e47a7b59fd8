/** Within the output folder, and without an extension. */
export function frameName(index: number): string {
  return `frames/field-${String(index + 1).padStart(4, "0")}`;
}
