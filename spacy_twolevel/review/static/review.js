// The review tab's commands, and the keys and clicks that give them.

import { completeFeatures } from "./completion.js";
import { keep, likeCases, offerLikeCases, pick, typeReading } from "./decisions.js";
import { ask } from "./dialogs.js";
import * as edits from "./edits.js";
import * as hits from "./hits.js";
import { enqueue, isBusy } from "./queue.js";
import { act, go, moveCursor, place, select, show, view } from "./sentence.js";
import { byId, call, counted, say } from "./shared.js";
import { saveWord } from "./words.js";

async function retrain() {
  say("Retraining…");
  show(await act("retrain"));
  say(`Retrained on ${counted(view.reviewed, "decision")}. What is left is in a new order.`);
}

const COMMANDS = {
  ...edits,
  keep,
  typeReading,
  likeCases,
  saveWord,
  retrain,
  previous: () => go({ rank: view.rank - 1 }),
  next: () => go({ rank: view.rank + 1 }),
  skip: async () => show(await act("skip", place())),
  goTo: () => ask("go-dialog", {}, async ({ sentence }) => show(await call("go-to", { id: sentence }))),
  reorder: async () => show(await act("reorder", { ...place(), by_document: !view.by_document })),
  sentences: hits.listSentences,
  search: hits.openSearch,
  variation: hits.listVariation,
  previousHit: () => hits.stepToHit(-1),
  nextHit: () => hits.stepToHit(1),
  moreHits: hits.moreHits,
};
// Those that have no button. The buttons add theirs.
const KEYS = {
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9].map((digit) => [digit, () => pick(digit - 1)])),
  "←": () => select(view.word - 1),
  "→": () => select(view.word + 1),
  j: () => moveCursor(1),
  k: () => moveCursor(-1),
};
const ARROWS = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓" };
const MAY_BE_HELD = "←→↑↓jknp"; // No other key that is held down repeats, so that no word is settled unseen.

const isTyping = () => document.querySelector("dialog[open]") || byId("search").contains(document.activeElement);

function actionOf({ ctrlKey, metaKey, altKey, shiftKey }, key) {
  if (!ctrlKey && !metaKey) return altKey ? null : KEYS[key];
  return { z: shiftKey ? edits.redo : edits.undo, y: edits.redo }[key];
}

function onKey(event) {
  if (event.key === "Escape" && event.target.closest("#search")) event.target.blur();
  if (byId("review").hidden || isTyping()) return;
  const key = ARROWS[event.key] ?? event.key.toLowerCase();
  const action = actionOf(event, key);
  if (!action || (key === "enter" && event.target.matches("button"))) return;
  event.preventDefault();
  if (event.repeat && (isBusy() || !MAY_BE_HELD.includes(key))) return;
  enqueue(() => isTyping() || action()); // Letters typed ahead for a dialog are no commands.
}

// A click is for the word that was on the screen. The second of a double click would fall on the next word.
function onClick(target, action, repeats = false) {
  target.onclick = (event) => {
    const [seen, word] = [view, view?.word];
    if (repeats) enqueue(() => action(event));
    else if (event.detail < 2) enqueue(() => view === seen && view.word === word && action(event));
  };
}

async function introduce(about) {
  document.title = `${about.file} · twolevel review`;
  byId("file").textContent = about.file;
  byId("word-list").textContent = about.word_list;
  const { features } = await call("features");
  for (const input of document.querySelectorAll('[name="feats"]')) {
    completeFeatures(input, input.form.querySelector(".completions"), features);
  }
}

function startAfresh() {
  document.querySelector("dialog[open]")?.close();
  offerLikeCases();
  hits.forgetHits();
  call("about").then(introduce);
}

export function startReview(about) {
  for (const menu of document.querySelectorAll('[name="pos"]')) menu.append(...about.pos.map((pos) => new Option(pos)));
  for (const button of document.querySelectorAll("[data-command]")) {
    const [action, key] = [COMMANDS[button.dataset.command], button.querySelector("kbd")?.textContent];
    onClick(button, action, "repeats" in button.dataset);
    if (key) KEYS[key.toLowerCase()] = action;
  }
  onClick(byId("cohort"), ({ target }) => pick(target.closest("tr")?.rowIndex));
  byId("search").onsubmit = (event) => {
    event.preventDefault();
    enqueue(hits.search);
  };
  document.addEventListener("keydown", onKey);
  document.addEventListener("outdated", startAfresh);
  // A clicked button gives up the focus, so that Enter goes on meaning "keep".
  document.addEventListener("click", ({ detail, target }) => detail && target.closest("button")?.blur());
  hits.showPanel("sentences");
  const rank = Number.parseInt(location.hash.slice(1), 10) - 1;
  enqueue(() => Promise.all([introduce(about), go({ rank: Number.isSafeInteger(rank) ? rank : null })]));
}
