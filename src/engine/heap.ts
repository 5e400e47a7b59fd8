const PAGE = 65536;
const MOST_PAGES = 65536;
/** A browser that is short of address space refuses a maximum that it cannot reserve. These go from 4 GiB to 64 MiB. */
const MAXIMA = [MOST_PAGES, 49152, 32768, 24576, 16384, 8192, 4096, 2048, 1024];
/** Tables start on cache lines of their own, so that threads do not share one by accident. */
const ALIGNMENT = 128;

function describeBytes(bytes: number): string {
  return bytes < 2 ** 30 ? `${Math.ceil(bytes / 2 ** 20)} MiB` : `${Number((bytes / 2 ** 30).toFixed(2))} GiB`;
}

/** The kernel's memory: views of it, and the one allocator. Addresses may pass 2³¹, so shift them with >>>. */
export class Heap {
  u32 = new Uint32Array(0);
  i32 = new Int32Array(0);
  f32 = new Float32Array(0);
  f64 = new Float64Array(0);
  /** The next free address. Lowering it frees everything above. */
  top = 4096;
  /** Memory from here on has never been handed out, so it is zero and takes no room until it is touched. */
  private untouched = 0;

  constructor(
    readonly memory: WebAssembly.Memory,
    /** The bytes that the memory may grow to. */
    readonly limit = MOST_PAGES * PAGE,
  ) {
    this.refresh();
  }

  /**
   * Starts with `bytes`, which cost nothing until they are touched. It is worth guessing high: once a memory that
   * is not shared has grown, V8 checks every access to any typed array in the process, and they slow by a third.
   */
  static create(shared: boolean, bytes: number): Heap {
    let cause: unknown;
    for (const maximum of MAXIMA) {
      for (const initial of [Math.min(Math.ceil(bytes / PAGE), maximum), 1]) {
        try {
          return new Heap(new WebAssembly.Memory({ initial, maximum, shared }), maximum * PAGE);
        } catch (error) {
          cause = error;
        }
      }
    }
    const least = describeBytes(Math.min(...MAXIMA) * PAGE);
    throw new RangeError(
      `Not even ${least} of kernel memory is available. Close other tabs or programs, or lift the limit on virtual memory.`,
      { cause },
    );
  }

  /**
   * Only the garbage collector can free the memory, and it does not know the size of a shared one. A buffer as
   * large, which is never touched, tells it that a collection is worth while.
   */
  hintAtCollection(): void {
    try {
      new ArrayBuffer(Math.min(this.untouched, 2 ** 30));
    } catch {
      // Failing to allocate has made it collect, too.
    }
  }

  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }

  /** Growing the memory, on any thread, outdates the views. Returns whether it had. */
  refresh(): boolean {
    const { buffer } = this;
    if (this.u32.byteLength === buffer.byteLength) return false;
    this.u32 = new Uint32Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
    return true;
  }

  /** Zeroed memory. */
  allocate(bytes: number): number {
    const address = this.top;
    const end = address + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    const missing = Math.ceil(end / PAGE) - this.buffer.byteLength / PAGE;
    try {
      if (missing > 0) this.memory.grow(missing);
    } catch (cause) {
      throw new RangeError(this.describeShortage(end), { cause });
    }
    this.refresh();
    this.clear(address, Math.min(end, this.untouched) - address);
    this.top = end;
    this.untouched = Math.max(this.untouched, end);
    return address;
  }

  private describeShortage(needed: number): string {
    const obstacle =
      needed > this.limit
        ? `the limit${this.limit < MOST_PAGES * PAGE ? " here" : ""} is ${describeBytes(this.limit)}`
        : `the system refused to add that much to the ${describeBytes(this.buffer.byteLength)} it had given`;
    const remedy = "Lower solver.particles, solver.maxParticles, domain.cells or the number of threads.";
    return `The run needs over ${describeBytes(needed)} of kernel memory, which is not available (${obstacle}). ${remedy}`;
  }

  clear(address: number, bytes: number): void {
    if (bytes > 0) this.u32.fill(0, address / 4, (address + bytes) / 4);
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }
}
