// What every part of the page needs. Text enters the page through `element` or textContent, so it stays text;
// the only markup that is inserted is the cohort table, which the server has escaped.

export const byId = (id) => document.getElementById(id);
export const commandButton = (name) => document.querySelector(`[data-command="${name}"]`);
export const figure = (count) => count.toLocaleString("en");
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
export const describe = ({ lemma, pos, feats }) => [lemma, pos, feats.replaceAll("|", " ")].join(" ").trim();

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export async function call(name, args = {}) {
  let response;
  try {
    const headers = { "Content-Type": "application/json" };
    response = await fetch(`api/${name}`, { method: "POST", headers, body: JSON.stringify(args) });
  } catch {
    throw new Error("The server does not answer. Earlier decisions are saved; start twolevel review again.");
  }
  const answer = await response.json();
  if (!response.ok) throw Object.assign(new Error(answer.error), { outdated: response.status === 409 });
  return answer;
}

export function say(message, failed = false) {
  Object.assign(byId("status"), { textContent: message, className: failed ? "error" : "" });
}
