// Saves a word to the reviewer's list, or mends or removes one that is there.

import { ask } from "./dialogs.js";
import { listHits, showPanel } from "./hits.js";
import { act, go, place, selected } from "./sentence.js";
import { byId, call, counted, say } from "./shared.js";

async function change(name, args, lemma, report) {
  await act(name, args);
  await go(place());
  showPanel("forms");
  await listHits("forms", { lemma }, (total) => `${counted(total, "token")} of ${lemma}`);
  say(`${report} ${byId("word-list").textContent}`);
}

export async function saveWord() {
  const lemma = selected().current.lemma.replaceAll("#", "") || selected().form;
  const save = (typed) =>
    change("save-word", { ...typed, replaces: Number(typed.replaces ?? 0) }, typed.lemma, `Saved ${typed.lemma} to`);
  const { fields, attempt } = ask("save-dialog", { lemma, pos: selected().current.pos }, save);
  const { words } = await call("saved-words");
  const entry = () => words.find(({ line }) => line === Number(fields.replaces.value));

  function fill() {
    byId("remove-word").hidden = !entry();
    if (!entry()) return;
    const { lemma, pos = "", like = "", class: inflection = "" } = entry();
    for (const [name, value] of Object.entries({ lemma, pos, like, inflection })) fields[name].value = value;
  }

  const saved = words.map((word) => new Option(`Mend ${word.lemma} ${word.pos ?? ""}`, word.line));
  fields.replaces.replaceChildren(new Option("A new entry", 0), ...saved);
  fields.replaces.onchange = fill;
  if (fields.lemma.value === lemma) fields.replaces.value = words.find((word) => word.lemma === lemma)?.line ?? 0;
  byId("remove-word").onclick = () =>
    attempt(() => change("remove-word", { line: entry().line }, entry().lemma, `Removed ${entry().lemma} from`));
  fill();
  await call("prepare-words");
}
