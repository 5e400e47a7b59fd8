// The system's MPI, called through koffi. Open MPI and MPICH name their handles differently, and differ in nothing else here.
import { InputError, messageOf } from "../case/errors.js";
import { boundsOf, type Ranks } from "../engine/ranks.js";

export interface Mpi extends Ranks {
  /** The ranks on this machine, as the launcher tells. */
  neighbours: number;
  finalize(): void;
  /** Ends every rank. */
  abort(status: number): void;
}

type Call = (...given: unknown[]) => number;

/** The part of koffi that is used. It is optional, so its own types may not be installed. */
interface Library {
  func(name: string, result: string, parameters: string[]): Call;
  symbol(name: string, type: string): unknown;
}
interface Koffi {
  load(name: string, options: { global: boolean }): Library;
}

type Handles = Record<"world" | "word" | "f64" | "i64" | "sum", unknown> & { type: string; inPlace: number };

const OPEN_MPI = ["libmpi.so.40", "libmpi.40.dylib"];
const MPICH = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];
const MPICH_HANDLES: Handles = {
  type: "int",
  inPlace: -1,
  world: 0x44000000,
  word: 0x4c000405,
  f64: 0x4c00080b,
  i64: 0x4c00083a,
  sum: 0x58000003,
};
/** Only the main thread calls MPI. */
const THREAD_FUNNELED = 1;
/** Larger than the status of either. */
const STATUS_WORDS = 16;
const INSTALL =
  "Install Open MPI or MPICH (on Debian: apt install openmpi-bin), or name its library in KNUDSEN_MPI_LIBRARY.";

function refuse(message: string): never {
  throw new InputError({ file: "--mpi", message });
}

function numberIn(...names: string[]): number | undefined {
  return names.map((name) => Number.parseInt(process.env[name] ?? "", 10)).find((value) => value > 0);
}

async function loadLibrary(): Promise<Library> {
  const name = "koffi";
  const { default: koffi }: { default: Koffi } = await import(name).catch((error) =>
    refuse(
      `The optional package koffi is needed to call MPI (${messageOf(error).split("\n")[0]}). Run npm install koffi.`,
    ),
  );
  const { KNUDSEN_MPI_LIBRARY: given, PMI_RANK, OMPI_COMM_WORLD_RANK } = process.env;
  const usual = PMI_RANK && !OMPI_COMM_WORLD_RANK ? [...MPICH, ...OPEN_MPI] : [...OPEN_MPI, ...MPICH];
  const names = given ? [given] : [...usual, "libmpi.so"];
  for (const file of names) {
    try {
      // Open MPI's plug-ins look for its symbols.
      return koffi.load(file, { global: true });
    } catch {
      // The next may be there.
    }
  }
  return refuse(`No MPI library was found (${names.join(", ")}). ${INSTALL}`);
}

function handlesOf(library: Library): Handles {
  try {
    const [world, word, f64, i64, sum] = ["comm_world", "int", "double", "int64_t", "op_sum"].map((name) =>
      library.symbol(`ompi_mpi_${name}`, "void *"),
    );
    return { type: "void *", inPlace: 1, world, word, f64, i64, sum };
  } catch {
    return MPICH_HANDLES;
  }
}

/** An error within MPI ends the job by itself, so no call's result needs a look. */
export async function joinMpi(): Promise<Mpi> {
  const library = await loadLibrary();
  const { type, inPlace, world, word, f64, i64, sum } = handlesOf(library);
  /** A letter for each parameter: a pointer, an int, a handle, or the address that stands for "in place". */
  const bind = (name: string, letters: string): Call =>
    library.func(
      `MPI_${name}`,
      "int",
      [...letters].map((letter) => ({ p: "void *", i: "int", h: type })[letter] ?? "intptr_t"),
    );
  const asked = (name: string): number => {
    const answer = new Int32Array(1);
    bind(name, "hp")(world, answer);
    return answer[0];
  };
  bind("Init_thread", "ppip")(null, null, THREAD_FUNNELED, new Int32Array(1));
  const [rank, size] = [asked("Comm_rank"), asked("Comm_size")];
  const started = numberIn("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS") ?? 1;
  if (size === 1 && started > 1)
    refuse(
      `${started} processes were started, but this MPI library sees only one. Name the launcher's own in KNUDSEN_MPI_LIBRARY.`,
    );
  const [broadcast, reduce, gather, swap, exchange, send, receive] = [
    bind("Bcast", "pihih"),
    bind("Allreduce", "apihhh"),
    bind("Allgatherv", "aihppphh"),
    bind("Alltoall", "pihpihh"),
    bind("Alltoallv", "ppphppphh"),
    bind("Send", "pihiih"),
    bind("Recv", "pihiihp"),
  ];
  const parts = (lengths: readonly number[]): Int32Array[] => [
    Int32Array.from(lengths),
    Int32Array.from(boundsOf(lengths)),
  ];
  return {
    rank,
    size,
    neighbours: numberIn("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_STEP_TASKS_PER_NODE") ?? 1,
    broadcast: (words) => broadcast(words, words.length, word, 0, world),
    add: (values) => reduce(inPlace, values, values.length, values instanceof Float64Array ? f64 : i64, sum, world),
    share: (words, bounds) =>
      gather(inPlace, 0, word, words, ...parts(bounds.slice(1).map((end, own) => end - bounds[own])), word, world),
    swap(sent) {
      const received = new Uint32Array(sent.length);
      swap(sent, sent.length / size, word, received, sent.length / size, word, world);
      return received;
    },
    exchange: (sent, sentLengths, received, lengths) =>
      exchange(sent, ...parts(sentLengths), word, received, ...parts(lengths), word, world),
    send: (words) => send(words, words.length, word, 0, 0, world),
    receive: (from, words) => receive(words, words.length, word, from, 0, world, new Int32Array(STATUS_WORDS)),
    finalize: () => bind("Finalize", "")(),
    abort: (status) => bind("Abort", "hi")(world, status),
  };
}
