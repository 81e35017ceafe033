import { startPlayground } from "./playground.js";
import { startReview } from "./review.js";
import { byId, call, say } from "./shared.js";

function showTab(shown) {
  for (const name of ["review", "playground"]) {
    byId(name).hidden = name !== shown;
    byId(`${name}-tab`).ariaSelected = name === shown;
  }
  byId("actions").hidden = shown !== "review";
  say("");
  if (shown === "playground") byId("word").focus();
  else document.activeElement.blur();
}

try {
  const about = await call("about");
  byId("review-tab").onclick = () => showTab("review");
  byId("playground-tab").onclick = () => showTab("playground");
  byId("review-tab").disabled = !about.file;
  startPlayground(about);
  showTab(about.file ? "review" : "playground");
  if (about.file) startReview(about);
} catch (error) {
  say(error.message, true);
}
