/** A picture of modules and their dependencies, before any format. */
export interface Diagram {
  /** The folder that is drawn. */
  readonly folder: DiagramFolder;
  readonly packages: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
  /** The names of the layers that colour a node, from high to low. */
  readonly layers: readonly string[];
  /** The names of the contracts that something in the picture breaks. */
  readonly brokenContracts: readonly string[];
  readonly showsTotals: boolean;
}

export interface DiagramFolder {
  readonly id: string;
  readonly label: string;
  readonly nodes: readonly DiagramNode[];
  readonly folders: readonly DiagramFolder[];
}

export interface DiagramNode {
  /** The module's name, or the file's where the module is an open folder. */
  readonly id: string;
  readonly label: string;
  readonly kind: "file" | "folder" | "package";
  readonly files: number;
  /** An index into the diagram's layers. */
  readonly layer: number | undefined;
  readonly isFocus: boolean;
  /** Its imports that break a contract and have no arrow: they stay inside it, or leave the picture. */
  readonly undrawnBreaking: number;
}

export interface DiagramEdge {
  readonly from: string;
  readonly to: string;
  readonly imports: number;
  /** How many of the imports break a contract. */
  readonly breaking: number;
  readonly isCycleBreaker: boolean;
  /** It goes against the order of the layers, or that of most imports, and so must not decide what is on top. */
  readonly isAgainstOrder: boolean;
}

export function nodesIn({ nodes, folders }: DiagramFolder): DiagramNode[] {
  return [...nodes, ...folders.flatMap(nodesIn)];
}
