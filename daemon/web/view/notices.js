// Messages that belong to no sequent: the state of the connection, and what became of a file.

import { state, update, watch, watchFor } from "../state.js";
import { byId, setText } from "./dom.js";

const CONNECTION = {
  up: "",
  lost: "The server cannot be reached. Your work is safe, and goes on as soon as it is back.",
  busy: "The server is busy. Trying again…",
  token: "This server needs a course token. Enter it under Settings.",
};

byId("notice-close").onclick = () => update({ notice: undefined });

watch(() => setText(byId("connection"), CONNECTION[state.connection]));

watchFor(
  () => [state.notice],
  () => {
    const { notice } = state;
    byId("notice").hidden = !notice;
    byId("notice").classList.toggle("failed", Boolean(notice?.isError));
    setText(byId("notice-text"), notice?.text ?? "");
  },
);
