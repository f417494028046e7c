/** A project's debt and coupling, as plain data. */
export interface Stats {
  readonly contracts: readonly ContractDebt[];
  /** The most depended-on first. */
  readonly modules: readonly Coupling[];
  /** Import statements. Those that break a contract include the baselined ones. */
  readonly imports: { readonly total: number; readonly breaking: number };
}

export interface ContractDebt {
  readonly id: string;
  /** Without the baselined ones. */
  readonly violations: number;
  readonly baselined: number;
  readonly ignored: number;
}

export interface Coupling {
  readonly module: string;
  readonly files: number;
  /** The project's modules outside it that import something in it. */
  readonly fanIn: number;
  /** The project's modules outside it that something in it imports. */
  readonly fanOut: number;
  readonly instability: number;
}

/** The accepted debt after a commit. */
export interface DebtPoint {
  readonly commit: string;
  /** When it was committed, in ISO 8601. */
  readonly date: string;
  readonly baselined: number;
  /** Lines of `ignore_imports`, and ignore comments. */
  readonly ignored: number;
}
