// Completes the feature that is being typed. Tab or a click takes an offer, and ↑ and ↓ choose among them.

import { element } from "./shared.js";

const MOST_OFFERS = 24;

export function completeFeatures(input, list, features) {
  let offers = [];
  let chosen = 0;
  const typed = () => input.value.slice(0, input.selectionStart).match(/[^|\s]*$/)[0];

  function offer(found, index = 0) {
    [offers, chosen] = [found, index];
    list.hidden = !offers.length;
    list.replaceChildren(...offers.map(option));
  }

  function option(feature, index) {
    const onmousedown = (event) => {
      event.preventDefault(); // The field keeps the focus.
      take(feature);
    };
    return element("span", { role: "option", ariaSelected: index === chosen, onmousedown }, feature);
  }

  function take(feature) {
    const caret = input.selectionStart;
    const rest = input.value.slice(caret).match(/^[^|\s]*/)[0];
    input.setRangeText(feature, caret - typed().length, caret + rest.length, "end");
    offer([]);
  }

  input.oninput = () => {
    const start = typed().toLowerCase();
    const fits = (feature) => [feature, feature.split("=")[1]].some((text) => text.toLowerCase().startsWith(start));
    offer(start && !features.includes(typed()) ? features.filter(fits).slice(0, MOST_OFFERS) : []);
  };
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!offers.length || !(step || (event.key === "Tab" && !event.shiftKey))) return;
    event.preventDefault();
    if (step) offer(offers, (chosen + step + offers.length) % offers.length);
    else take(offers[chosen]);
  };
  for (const name of ["reset", "submit"]) input.form.addEventListener(name, () => offer([]));
}
