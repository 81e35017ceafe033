import { byId, call, element, say } from "./shared.js";

const TYPING_PAUSE_MS = 150;

function paradigm({ title, cells }) {
  const rows = cells.map(({ label, forms }) =>
    element("div", {}, element("dt", {}, label), element("dd", {}, forms.join(", "))));
  const table = element("dl", { className: "paradigm" }, ...rows);
  return element("section", { className: "card" }, element("h2", {}, `Paradigm of ${title}`), table);
}

async function lookUp() {
  const word = byId("word").value;
  try {
    const found = word.trim() ? await call("word", { word }) : { table: "", why: "", paradigms: [] };
    if (word !== byId("word").value) return;
    say("");
    byId("readings").hidden = !found.table;
    byId("word-cohort").innerHTML = found.table;
    byId("refusal").hidden = !found.why;
    byId("why").textContent = found.why;
    byId("paradigms").replaceChildren(...found.paradigms.map(paradigm));
  } catch (error) {
    say(error.message, true);
  }
}

export function startPlayground(about) {
  let timer;
  let pending = Promise.resolve();
  byId("word").placeholder = `Type a word to try ${about.grammar}`;
  byId("word").oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => (pending = pending.then(lookUp)), TYPING_PAUSE_MS);
  };
}
