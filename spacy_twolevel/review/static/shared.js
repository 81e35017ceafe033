// What both tabs need. Text enters the page through `element` or textContent, so it stays text;
// the only markup that is inserted is the cohort table, which the server has escaped.

export const byId = (id) => document.getElementById(id);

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
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export function say(message, failed = false) {
  Object.assign(byId("status"), { textContent: message, className: failed ? "error" : "" });
}
