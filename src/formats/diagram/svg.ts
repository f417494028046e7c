import { instance } from "@viz-js/viz";
import type { Diagram } from "./diagram.js";
import { messageOf, UserError } from "../../base/diagnostic.js";
import { renderDot } from "./dot.js";

/** Laid out by Graphviz, compiled to WebAssembly. */
export async function renderSvg(diagram: Diagram): Promise<string> {
  const viz = await instance();
  try {
    return viz.renderString(renderDot(diagram), { format: "svg" });
  } catch (error) {
    throw new UserError(
      {
        code: "too-large",
        message: `The picture could not be laid out (${messageOf(error).trim()}). Draw less with --depth, --fold, --hide or --focus.`,
      },
      { cause: error },
    );
  }
}
