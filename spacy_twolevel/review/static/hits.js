// The side panel's lists of words in their sentences: search, variation, and the forms of a saved word.

import { enqueue } from "./queue.js";
import { go } from "./sentence.js";
import { byId, call, commandButton, counted, describe, element, figure } from "./shared.js";

let query = null; // The call that gave the list, with its arguments and a title.
let found = { hits: [], total: 0, next: 0 };
let current = -1;

export function inContext({ left, form, right, annotation, status, id, times }) {
  const remarks = [annotation.replaceAll("|", " "), status, times && `${figure(times)}×`, id].filter(Boolean);
  const text = [left, element("mark", {}, form), right, element("small", {}, remarks.join(" · "))];
  return element("span", { className: `hit ${status}` }, ...text);
}

export function showPanel(name) {
  byId("review").querySelector("aside").dataset.panel = name;
  for (const panel of ["sentences", "search", "variation"]) commandButton(panel).ariaPressed = panel === name;
}

export function forgetHits() {
  [query, found, current] = [null, { hits: [], total: 0, next: 0 }, -1];
  draw();
}

export async function listHits(name, args, title) {
  byId("found-title").textContent = "Looking…";
  try {
    [found, query, current] = [await call(name, args), { name, args, title }, -1];
  } finally {
    draw();
  }
}

// After an edit that may have moved words, or changed many.
export async function refreshHits() {
  if (!query) return;
  const shown = found.hits.length;
  found = await call(query.name, query.args);
  while (found.hits.length < shown && found.next < found.total) await moreHits();
  draw();
}

// A settled word stays in the list, so that the list does not shift under the reviewer.
export function markSettled({ sentence, word, ...choice }) {
  const settled = found.hits.filter((hit) => hit.sentence === sentence && hit.word === word);
  for (const hit of settled) Object.assign(hit, { annotation: describe(choice), status: "reviewed", times: 0 });
  if (settled.length) draw();
}

export async function moreHits() {
  const page = await call(query.name, { ...query.args, start: found.next });
  found = { ...page, hits: [...found.hits, ...page.hits] };
  draw();
}

export async function stepToHit(step) {
  if (current + step >= found.hits.length && found.next < found.total) await moreHits();
  if (found.hits.length) await goToHit(Math.max(0, Math.min(current + step, found.hits.length - 1)));
}

async function goToHit(index) {
  const { sentence, word } = found.hits[index];
  await go({ sentence, word });
  current = index;
  draw();
}

function item(hit, index) {
  const onclick = () => enqueue(() => goToHit(index));
  const heading = hit.group !== found.hits[index - 1]?.group ? [element("h3", {}, hit.group)] : [];
  const button = element("button", { ariaCurrent: index === current, tabIndex: -1, onclick }, inContext(hit));
  return element("li", {}, ...heading, button);
}

function draw() {
  byId("found-title").textContent = query ? query.title(found.total) : "";
  byId("hits").replaceChildren(...found.hits.map(item));
  byId("hits").querySelector('[aria-current="true"]')?.scrollIntoView({ block: "nearest" });
  commandButton("moreHits").hidden = found.next >= found.total;
}

export function openSearch() {
  if (query?.name !== "search") forgetHits();
  showPanel("search");
  byId("search").elements.form.focus();
  byId("search").elements.form.select();
}

export async function search() {
  document.activeElement.blur();
  await listHits("search", Object.fromEntries(new FormData(byId("search"))), (total) => counted(total, "hit"));
  await stepToHit(1);
}

export async function listVariation() {
  showPanel("variation");
  await listHits("variation", {}, (total) => `${counted(total, "context")} with variation`);
}

export function listSentences() {
  const wasShown = commandButton("sentences").ariaPressed === "true";
  byId("sentences").classList.toggle("opened", wasShown ? undefined : true); // A narrow window folds the list away.
  showPanel("sentences");
  forgetHits();
}
