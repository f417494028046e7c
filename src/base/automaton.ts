import { entry, reachableFrom } from "./collections.js";

export interface Node {
  /** Tells which characters lead to the next nodes. A node without a test leads to them without reading one. */
  readonly test?: (character: string) => boolean;
  readonly next: Node[];
}

const MAX_REMEMBERED_STATES = 2000;

/**
 * Runs a pattern's nodes side by side and never backtracks, so no pattern takes exponential time.
 * Each set of nodes becomes one state, which remembers its transitions.
 */
export class Automaton {
  readonly #numbers = new Map<Node, number>();
  readonly #states = new Map<string, WildcardState>();

  constructor(readonly end: Node) {}

  get isFull(): boolean {
    return this.#states.size >= MAX_REMEMBERED_STATES;
  }

  stateOf(from: readonly Node[]): WildcardState {
    const reached = reachableFrom(from, (node) => (node.test ? undefined : node.next));
    const nodes = [...reached].filter((node) => node.test !== undefined || node === this.end);
    if (this.isFull) return new WildcardState(this, nodes);
    const key = nodes.map((node) => entry(this.#numbers, node, () => this.#numbers.size)).sort();
    return entry(this.#states, key.join(), () => new WildcardState(this, nodes));
  }
}

/** The state of a pattern after it has read some text. */
export class WildcardState {
  readonly accepting: boolean;
  /** The pattern cannot match, whatever text follows. */
  readonly dead: boolean;
  readonly transitions: (WildcardState | undefined)[] = [];

  constructor(
    private readonly automaton: Automaton,
    private readonly nodes: readonly Node[],
  ) {
    this.accepting = nodes.includes(automaton.end);
    this.dead = nodes.length === 0;
  }

  advance(text: string): WildcardState {
    return run(this, text);
  }

  learn(character: string): WildcardState {
    const passed = this.nodes.filter((node) => node.test?.(character));
    const state = this.automaton.stateOf(passed.flatMap((node) => node.next));
    if (!this.automaton.isFull) this.transitions[character.charCodeAt(0)] = state;
    return state;
  }
}

function run(from: WildcardState, text: string): WildcardState {
  let state = from;
  for (let index = 0; index < text.length && !state.dead; index++) {
    state = state.transitions[text.charCodeAt(index)] ?? state.learn(text.charAt(index));
  }
  return state;
}
