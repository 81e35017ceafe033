// Shows the server's account of one sentence, and keeps track of the selected word and reading.

import { enqueue } from "./queue.js";
import { byId, call, commandButton, describe, element, figure, say } from "./shared.js";

export let view;
export let cursor = null; // The reading that J and K have moved to.

export const selected = () => view.words[view.word];
export const place = () => ({ sentence: view.sentence, word: view.word });

// A call that rests on what this tab shows. The server refuses it if the file has changed since.
export async function act(name, args) {
  try {
    return await call(name, { ...args, revision: view.revision });
  } catch (error) {
    if (error.outdated) {
      document.dispatchEvent(new Event("outdated"));
      await go({ rank: view.rank });
      say(error.message, true);
    }
    throw error;
  }
}

export async function go(where) {
  show(await call("view", where));
}

export function show(next) {
  view = next;
  history.replaceState(null, "", `#${view.rank + 1}`);
  byId("where").textContent = `Sentence ${figure(view.rank + 1)} of ${figure(view.sentences)} · id ${view.id}`;
  byId("counts").textContent = `${figure(view.reviewed)} reviewed · ${figure(view.open)} doubtful left`;
  byId("order").textContent = view.by_document ? "Document order" : "Least certain first";
  const done = view.open ? view.reviewed / (view.reviewed + view.open) : 1;
  Object.assign(byId("progress"), { hidden: false, value: done });
  commandButton("undo").disabled = !view.can_undo;
  commandButton("redo").disabled = !view.can_redo;
  byId("list").replaceChildren(...view.list.map(listed));
  select(view.word);
}

function listed({ rank, text, open }) {
  const onclick = () => enqueue(() => go({ rank }));
  const properties = { className: open ? "" : "settled", ariaCurrent: rank === view.rank, tabIndex: -1, onclick };
  const count = element("span", { className: "count" }, open || "✓");
  return element("li", {}, element("button", properties, element("span", {}, text), count));
}

function token(tag, number, ...children) {
  const word = view.words[number];
  const className = `${word.reviewed ? "reviewed" : word.open ? "open" : ""} ${word.multiword && "multiword"}`;
  const onclick = () => select(number);
  const properties = { className, title: describe(word.current), ariaCurrent: number === view.word, onclick };
  return element(tag, properties, word.form, ...children);
}

function chip(number) {
  const { reviewed, confidence } = view.words[number];
  const mark = element("span", {}, reviewed ? "✓" : `${Math.floor(confidence * 100)}%`);
  return Object.assign(token("button", number, mark), { tabIndex: -1 });
}

function syntax({ multiword, xpos, relation, former_relation }) {
  const parts = [multiword && `in ${multiword}`, xpos, relation, former_relation && `was ${former_relation}`];
  return parts.filter(Boolean).join(" · ");
}

export function select(number) {
  view.word = Math.max(0, Math.min(number, view.words.length - 1));
  const word = selected();
  const running = view.words.flatMap(({ space }, index) => [token("span", index), space ? " " : ""]);
  byId("sentence").replaceChildren(...running);
  byId("tokens").replaceChildren(...view.by_doubt.map(chip));
  byId("form").textContent = word.form;
  byId("syntax").textContent = syntax(word);
  byId("group-label").textContent = word.multiword ? "Part multiword token" : "Make multiword token";
  byId("cohort").innerHTML = word.table;
  const inCohort = byId("cohort").querySelector(".chosen");
  byId("current").textContent = inCohort ? "" : describe(word.current) || "not annotated";
  setCursor(null);
  for (const current of byId("review").querySelectorAll(':is(#list, main) [aria-current="true"]')) {
    current.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
  if (word.fault) say(word.fault, true);
}

export function moveCursor(step) {
  const count = selected().choices.length;
  const from = cursor ?? byId("cohort").querySelector(".chosen")?.rowIndex ?? (step > 0 ? -1 : 0);
  if (count) setCursor((from + step + count) % count);
}

function setCursor(index) {
  cursor = index;
  for (const row of byId("cohort").querySelectorAll("tr")) row.classList.toggle("cursor", row.rowIndex === index);
  byId("cohort").querySelector(".cursor")?.scrollIntoView({ block: "nearest" });
  byId("keep-label").textContent = index === null ? "Keep" : `Pick ${index + 1}`;
  commandButton("keep").disabled = index === null && !selected().current.pos;
}
