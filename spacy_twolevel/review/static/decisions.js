// Gives the selected word a reading, and the same to the like cases that the reviewer ticks.

import { ask } from "./dialogs.js";
import { inContext, markSettled, refreshHits } from "./hits.js";
import { act, cursor, place, selected, show, view } from "./sentence.js";
import { byId, commandButton, counted, describe, element, say } from "./shared.js";

let lastDecision = null;

export function offerLikeCases(decision = null, count = 0) {
  lastDecision = count ? decision : null;
  commandButton("likeCases").hidden = !count;
  byId("alike-label").textContent = `See ${counted(count, "like case")}`;
}

async function decide(choice) {
  const { form, former_relation } = selected();
  const decision = { ...place(), ...choice };
  const next = await act("decide", decision);
  const loosened = next.former_relation && !former_relation;
  const remarks = [
    `Saved: ${form} → ${describe(choice)}`,
    loosened && `Its relation ${next.former_relation} does not suit that, and is now noted in MISC`,
    !next.open && "No doubtful token is left",
  ];
  say(remarks.filter(Boolean).join(". "));
  offerLikeCases(decision, next.alike);
  markSettled(decision);
  show(next);
}

export async function pick(index) {
  if (selected().choices[index]) await decide(selected().choices[index]);
}

export async function keep() {
  if (cursor !== null) await pick(cursor);
  else if (selected().current.pos) await decide({ ...selected().current, lemma: selected().current.lemma || "_" });
}

export function typeReading() {
  const { lemma, pos, feats } = selected().current;
  const values = { lemma: lemma || selected().form, pos: pos || "X", feats };
  ask("type-dialog", values, (typed) => decide({ ...typed, deep: "" }));
}

export async function likeCases() {
  if (!lastDecision) return;
  const decision = lastDecision;
  const list = byId("cases");
  const boxes = () => [...list.querySelectorAll("input")];
  const ticked = () => boxes().filter((box) => box.checked);
  const submit = list.closest("form").querySelector('[type="submit"]');
  const count = () => (submit.textContent = `Apply to ${counted(ticked().length, "case")}`);

  async function more() {
    const { sentence, word, lemma } = decision;
    byId("more-cases").hidden = true;
    const page = await act("like-cases", { sentence, word, lemma, start: boxes().length });
    list.append(...page.hits.map(likeCase));
    byId("more-cases").hidden = page.next >= page.total;
    count();
  }

  function tick(checked) {
    for (const box of boxes()) box.checked = checked;
    count();
  }

  list.replaceChildren();
  list.onchange = count;
  list.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    boxes()[boxes().indexOf(event.target) + step]?.focus();
  };
  byId("cases-title").textContent = `Like cases of ${describe(decision)}`;
  byId("tick-all").onclick = () => tick(true);
  byId("tick-none").onclick = () => tick(false);
  byId("more-cases").onclick = () => more().catch((error) => say(error.message, true));
  ask("cases-dialog", {}, () => applyTo(ticked().map((box) => JSON.parse(box.value)), decision));
  await more();
  boxes()[0]?.focus();
}

function likeCase(hit) {
  const value = JSON.stringify([hit.sentence, hit.word]);
  const box = element("input", { type: "checkbox", checked: hit.status === "doubtful", value });
  return element("li", {}, element("label", {}, box, inContext(hit)));
}

async function applyTo(cases, decision) {
  const next = await act("decide-alike", { ...decision, rank: view.rank, cases });
  say(`Saved: ${counted(next.changed, "like case")} → ${describe(decision)}`);
  offerLikeCases();
  show(next);
  await refreshHits();
}
