import { byId, call, element, say } from "./shared.js";

let view; // The server's account of one sentence, in which `word` is the selected one.
let lastDecision; // What can be applied to like cases.
let pending = Promise.resolve();

const selected = () => view.words[view.word];
const describe = ({ lemma, pos, feats }) => [lemma, pos, feats.replaceAll("|", " ")].join(" ").trim();
const figure = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

// Keys pressed faster than the server answers are obeyed in order, each on the word that is then selected.
function enqueue(action) {
  pending = pending.then(action).catch((error) => say(error.message, true));
}

function show(next) {
  view = next;
  history.replaceState(null, "", `#${view.rank + 1}`);
  byId("where").textContent = `Sentence ${view.rank + 1} of ${figure(view.sentences)} · id ${view.id}`;
  byId("counts").textContent = `${figure(view.reviewed)} reviewed · ${figure(view.open)} doubtful left`;
  const done = view.open ? view.reviewed / (view.reviewed + view.open) : 1;
  Object.assign(byId("progress"), { hidden: false, value: done });
  byId("undo").disabled = !view.can_undo;
  byId("list").replaceChildren(...view.list.map(listed));
  select(view.word);
}

function listed({ rank, text, open }) {
  const onclick = () => enqueue(() => go(rank));
  const properties = { className: open ? "" : "settled", ariaCurrent: rank === view.rank, onclick };
  const count = element("span", { className: "count" }, open || "✓");
  return element("li", {}, element("button", properties, element("span", {}, text), count));
}

function token(tag, number, ...children) {
  const word = view.words[number];
  const className = word.reviewed ? "reviewed" : word.open ? "open" : "";
  const onclick = () => select(number);
  const properties = { className, title: describe(word.current), ariaCurrent: number === view.word, onclick };
  return element(tag, properties, word.form, ...children);
}

function chip(number) {
  const { reviewed, confidence } = view.words[number];
  return token("button", number, element("span", {}, reviewed ? "✓" : `${Math.floor(confidence * 100)}%`));
}

function select(number) {
  view.word = Math.max(0, Math.min(number, view.words.length - 1));
  const word = selected();
  const running = view.words.flatMap(({ space }, index) => [token("span", index), space ? " " : ""]);
  byId("sentence").replaceChildren(...running);
  byId("tokens").replaceChildren(...view.by_doubt.map(chip));
  byId("form").textContent = word.form;
  byId("cohort").innerHTML = word.table;
  const inCohort = byId("cohort").querySelector(".chosen");
  byId("current").textContent = inCohort ? "" : describe(word.current) || "not annotated";
  byId("keep").disabled = !word.current.pos;
  for (const current of document.querySelectorAll('#review [aria-current="true"]')) {
    current.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
  if (word.fault) say(word.fault, true);
}

async function go(rank) {
  show(await call("view", { rank }));
}

function offerAlike(decision, count) {
  lastDecision = count ? decision : null;
  byId("alike").hidden = !count;
  if (count) byId("alike-label").textContent = `Apply to ${counted(count, "like case")}`;
}

async function decide(choice) {
  if (!choice) return;
  const { form } = selected();
  const decision = { sentence: view.sentence, word: view.word, ...choice };
  const next = await call("decide", decision);
  say(`Saved: ${form} → ${describe(choice)}${next.open ? "" : ". No doubtful token is left."}`);
  offerAlike(decision, next.alike);
  show(next);
}

async function decideAlike() {
  if (!lastDecision) return;
  const next = await call("decide-alike", { ...lastDecision, rank: view.rank });
  say(`Saved: ${counted(next.changed, "like case")} → ${describe(lastDecision)}`);
  offerAlike(null, 0);
  show(next);
}

async function undo() {
  const next = await call("undo");
  say(`Undone: ${counted(next.changed, "token")}`);
  offerAlike(null, 0);
  show(next);
}

function skip() {
  const later = view.by_doubt.slice(view.by_doubt.indexOf(view.word) + 1).find((number) => view.words[number].open);
  return later === undefined ? go(view.rank + 1) : select(later);
}

function ask(id, values, submit) {
  const dialog = byId(id);
  const form = dialog.querySelector("form");
  const [complaint, button] = [form.querySelector(".error"), form.querySelector('[type="submit"]')];
  form.reset();
  complaint.textContent = "";
  for (const [name, value] of Object.entries(values)) if (value) form.elements[name].value = value;
  form.querySelector('[type="button"]').onclick = () => dialog.close();
  form.onsubmit = async (event) => {
    event.preventDefault();
    button.disabled = true;
    try {
      await submit(Object.fromEntries(new FormData(form)));
      dialog.close();
    } catch (error) {
      complaint.textContent = error.message;
    }
    button.disabled = false;
  };
  dialog.showModal();
  form.elements.lemma.select();
}

function typeReading() {
  const { lemma, pos, feats } = selected().current;
  ask("type-dialog", { lemma: lemma || selected().form, pos, feats }, (typed) => decide({ ...typed, deep: "" }));
}

function saveWord() {
  const { lemma, pos } = selected().current;
  ask("save-dialog", { lemma: lemma.replaceAll("#", "") || selected().form, pos }, async (typed) => {
    say("Adding the word to the grammar…");
    await call("save-word", typed).finally(() => say(""));
    show(await call("view", { rank: view.rank, word: view.word }));
    say(`Saved ${typed.lemma} to ${byId("word-list").textContent}`);
  });
}

const pick = (index) => decide(selected().choices[index]);
const BUTTONS = {
  previous: () => go(view.rank - 1),
  next: () => go(view.rank + 1),
  keep: () => selected().current.pos && decide(selected().current),
  type: typeReading,
  save: saveWord,
  alike: decideAlike,
  undo,
};
const KEYS = {
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9].map((digit) => [digit, () => pick(digit - 1)])),
  arrowup: BUTTONS.previous,
  arrowdown: BUTTONS.next,
  arrowleft: () => select(view.word - 1),
  arrowright: () => select(view.word + 1),
  enter: BUTTONS.keep,
  t: typeReading,
  w: saveWord,
  a: decideAlike,
  u: undo,
  s: skip,
};

function onKey(event) {
  if (byId("review").hidden || document.querySelector("dialog[open]")) return;
  const key = event.key.toLowerCase();
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  const action = modified ? key === "z" && !event.shiftKey && undo : KEYS[key];
  if (!action || (key === "enter" && event.target.matches("button"))) return;
  event.preventDefault();
  // A key that is held down must not settle words unseen.
  if (!event.repeat || key.startsWith("arrow")) enqueue(action);
}

export function startReview(about) {
  document.title = `${about.file} · twolevel review`;
  byId("file").textContent = about.file;
  byId("word-list").textContent = about.word_list;
  for (const menu of document.querySelectorAll("select")) menu.append(...about.pos.map((pos) => new Option(pos)));
  for (const [id, action] of Object.entries(BUTTONS)) byId(id).onclick = () => enqueue(action);
  byId("cohort").onclick = ({ target }) => {
    const index = target.closest("tr")?.rowIndex;
    enqueue(() => pick(index));
  };
  document.addEventListener("keydown", onKey);
  // A clicked button gives up the focus, so that Enter goes on meaning "keep".
  document.addEventListener("click", ({ detail, target }) => detail && target.closest("button")?.blur());
  const rank = Number.parseInt(location.hash.slice(1), 10) - 1;
  enqueue(() => go(Number.isSafeInteger(rank) ? rank : null));
}
