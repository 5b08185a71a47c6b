// The address says what is shown: `#s=TEXT` a sequent, `#p=…` a shared proof, else the editor.

import { sequentLink, unpackProof } from "./files/link.js";
import { openProof } from "./files/open.js";
import { openSequent } from "./proof/work.js";
import { Latest, Refusal } from "./server.js";
import { complain, state, update, watchFor } from "./state.js";
import { edit } from "./view/editor.js";

const opening = new Latest();
/** The address that is being opened. Its canonical form takes its place in the history. */
let followed = "";

export async function followAddress() {
  const signal = opening.next();
  followed = location.href;
  const [kind, value] = [location.hash.slice(0, 3), location.hash.slice(3)];
  try {
    if (kind === "#s=") await openText(value, signal);
    else if (kind === "#p=") await openProof(await unpackProof(value), signal);
    else return update({ screen: "editor" });
    history.replaceState(null, "", sequentLink(state.tree.root));
  } catch (error) {
    if (signal.aborted) return;
    if (kind === "#s=" && error instanceof Refusal) edit(decode(value));
    else complain(error);
    update({ screen: "editor" });
  } finally {
    if (!signal.aborted) followed = "";
  }
}

/**
 * @param {string} encoded
 * @param {AbortSignal} signal
 */
async function openText(encoded, signal) {
  try {
    await openSequent(decode(encoded), signal);
  } catch (error) {
    // A plus is a function, unless the link was encoded like a form and it stands for a space.
    if (!(error instanceof Refusal && encoded.includes("+"))) throw error;
    await openSequent(decode(encoded.replaceAll("+", " ")), signal);
  }
}

/**
 * Unlike `decodeURIComponent`, this copes with a stray percent sign.
 * @param {string} encoded
 */
function decode(encoded) {
  return new URLSearchParams(`s=${encoded.replace(/[+&]/g, encodeURIComponent)}`).get("s") ?? "";
}

// Whatever opened a proof, a reload must lead back to it.
watchFor(
  () => [state.screen, state.tree.root],
  () => {
    const isProof = state.screen === "proof";
    document.title = `${isProof ? `${state.tree.root.slice(0, 80)} · ` : ""}Sequent trainer`;
    const link = isProof ? sequentLink(state.tree.root) : location.href;
    if (link !== location.href && followed !== location.href) history.pushState(null, "", link);
  },
);
