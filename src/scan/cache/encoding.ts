// The stored form of a scan: some JSON, then the typed arrays exactly as they lie in memory, so that reading them back
// copies nothing. `v8.serialize` would do the job, but takes several times as long on a large project.
import type { ModuleInfo } from "../../graph/types.js";
import type { InputFingerprint } from "../../fs/recorder.js";
import type { Sources } from "../find/find-sources.js";
import type { LinkedGraph } from "../link/linked-graph.js";
import type { StoredRecords } from "../read/source-records.js";

/** What one run leaves for the next. */
export interface CachedScan {
  readonly key: string;
  readonly fingerprint: InputFingerprint;
  readonly sources: Sources;
  readonly graph: LinkedGraph;
  /** One for each of `sources.files`. */
  readonly records: StoredRecords;
}

/** The part that is stored as JSON. */
interface Head extends Pick<CachedScan, "key" | "fingerprint" | "sources"> {
  /** Each module's name. If the name is the start of a scanned file's path, this is only its length. */
  readonly names: readonly (string | number)[];
  /** Each module's file: a path, an index into the scanned files, or null. */
  readonly files: readonly (string | number | null)[];
  readonly byteLengths: readonly number[];
}

const KINDS = ["file", "folder", "package", "builtin"] as const;
const SCANNED = 4;
/** A typed array can be read in place only if it starts at a multiple of the size of its numbers. */
const ALIGNMENT = 8;

export function encodeScan({ key, fingerprint, sources, graph, records }: CachedScan): Uint8Array[] {
  const { modules, fileModules } = graph;
  const names: Head["names"][number][] = modules.map(({ name }) => name);
  const files: Head["files"][number][] = modules.map(({ file }) => file ?? null);
  sources.files.forEach((file, index) => {
    const id = fileModules[index] as number;
    const module = modules[id];
    if (module?.file !== file || !file.startsWith(module.name)) return;
    names[id] = module.name.length;
    files[id] = index;
  });
  const kinds = new Uint8Array(
    modules.map(({ kind, scanned }) => KINDS.indexOf(kind) | (scanned ? SCANNED : 0)),
  );
  const columns = [
    kinds,
    fileModules,
    graph.rowStarts,
    graph.importeds,
    graph.ordinals,
    graph.flags,
    records.stamps,
    records.starts,
    records.bytes,
  ];
  const byteLengths = columns.map(({ byteLength }) => byteLength);
  const head = Buffer.from(
    JSON.stringify({ key, fingerprint, sources, names, files, byteLengths } satisfies Head),
  );
  return [Float64Array.of(head.length), head, ...columns].flatMap(({ buffer, byteOffset, byteLength }) => [
    new Uint8Array(buffer, byteOffset, byteLength),
    new Uint8Array(aligned(byteLength) - byteLength),
  ]);
}

export function decodeScan(content: Buffer): CachedScan | undefined {
  const { buffer, byteOffset } = content.byteOffset % ALIGNMENT === 0 ? content : new Uint8Array(content);
  const headLength = new Float64Array(buffer, byteOffset, 1)[0] ?? 0;
  // A machine with another order of bytes wrote it.
  if (!Number.isInteger(headLength)) return undefined;
  const { key, fingerprint, sources, names, files, byteLengths } = JSON.parse(
    content.toString("utf8", ALIGNMENT, ALIGNMENT + headLength),
  ) as Head;
  let [position, count] = [byteOffset + ALIGNMENT + aligned(headLength), 0];
  function column<T>(Type: {
    new (buffer: ArrayBuffer, start: number, length: number): T;
    BYTES_PER_ELEMENT: number;
  }): T {
    const [start, byteLength] = [position, byteLengths[count++] ?? 0];
    position += aligned(byteLength);
    return new Type(buffer as ArrayBuffer, start, byteLength / Type.BYTES_PER_ELEMENT);
  }

  const kinds = column(Uint8Array);
  const modules = names.map((name, id): ModuleInfo => {
    const written = files[id] ?? undefined;
    const file = typeof written === "number" ? sources.files[written] : written;
    const bits = kinds[id] as number;
    return {
      name: typeof name === "number" ? (file ?? "").slice(0, name) : name,
      kind: KINDS[bits % SCANNED] ?? "file",
      file,
      scanned: bits >= SCANNED,
    };
  });
  const graph = {
    modules,
    fileModules: column(Int32Array),
    rowStarts: column(Int32Array),
    importeds: column(Int32Array),
    ordinals: column(Int32Array),
    flags: column(Uint8Array),
  };
  const [stamps, starts, bytes] = [column(Float64Array), column(Uint32Array), column(Uint8Array)];
  return {
    key,
    fingerprint,
    sources,
    graph,
    records: { stamps, starts, bytes: Buffer.from(buffer, bytes.byteOffset, bytes.length) },
  };
}

function aligned(byteLength: number): number {
  return Math.ceil(byteLength / ALIGNMENT) * ALIGNMENT;
}
