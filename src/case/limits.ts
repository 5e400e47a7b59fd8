/** Input past these is refused before anything large is allocated. docs/case-reference.md lists them. */
export const LIMITS = {
  /** YAML parses at about a megabyte a second. Longer outlines belong in a file of their own. */
  yamlCharacters: 300_000,
  fileBytes: 32_000_000,
  /** An STL or OBJ file. */
  meshBytes: 500_000_000,
  nesting: 32,
  aliases: 200,
  /** Values in a case once its aliases are expanded. */
  values: 1_000_000,
  species: 32,
  cells: 4_000_000,
  /** Beyond this an f32 position no longer resolves a cell. */
  cellsAlongAxis: 100_000,
  /** Cells times species: each takes about 150 bytes of the kernel's 4 GiB. */
  runs: 12_000_000,
  outlinePoints: 250_000,
  /** In all the bodies of a case. */
  triangles: 2_000_000,
  reactions: 1000,
  listLength: 1000,
  particles: 1_000_000_000,
  particleCapacity: 2_000_000_000,
  steps: 2_000_000_000,
  threads: 256,
  frames: 9999,
} as const;
