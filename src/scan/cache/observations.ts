import type { Disk } from "../disk/disk.js";
import { digestOf } from "./digest.js";

/** Every question that a scan put to the disk, and a digest of the answers. */
export interface Observations {
  readonly listings: readonly string[];
  readonly probes: readonly string[];
  readonly texts: readonly string[];
  readonly linkTargets: readonly string[];
  readonly digest: string;
}

type Questions = Omit<Observations, "digest">;

export function questionsPutTo(disk: Disk): Questions {
  return {
    listings: [...disk.listings.keys()],
    probes: [...disk.probes.keys()],
    texts: [...disk.texts.keys()],
    linkTargets: [...disk.linkTargets.keys()],
  };
}

export function observe(disk: Disk, questions: Questions): Observations {
  return { ...questions, digest: digestOfAnswers(disk, questions) };
}

/** If so, the same files would be found, and the same imports would resolve in the same way. */
export function stillHold(disk: Disk, observations: Observations): boolean {
  return digestOfAnswers(disk, observations) === observations.digest;
}

function digestOfAnswers(disk: Disk, { listings, probes, texts, linkTargets }: Questions): string {
  return digestOf(
    listings.map((folder) => disk.listing(folder).summary).join("\0"),
    JSON.stringify([
      probes.map((path) => disk.probe(path)),
      texts.map((file) => disk.text(file)),
      linkTargets.map((link) => disk.linkTarget(link)),
    ]),
  );
}
