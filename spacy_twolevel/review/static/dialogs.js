import { byId } from "./shared.js";

// Opens a dialog with its fields filled. It closes once `submit` has succeeded, and until then shows why not.
export function ask(id, values, submit) {
  const dialog = byId(id);
  const form = dialog.querySelector("form");
  const complaint = form.querySelector(".error");
  form.reset();
  complaint.textContent = "";
  for (const [name, value] of Object.entries(values)) form.elements[name].value = value;

  async function attempt(action) {
    if (dialog.ariaBusy === "true") return;
    dialog.ariaBusy = true;
    try {
      await action(Object.fromEntries(new FormData(form)));
      dialog.close();
    } catch (error) {
      complaint.textContent = error.message;
    }
    dialog.ariaBusy = false;
  }

  form.querySelector(".cancel").onclick = () => dialog.close();
  form.onsubmit = (event) => {
    event.preventDefault();
    attempt(submit);
  };
  document.activeElement.blur(); // Or the focus would come back to a button, and Enter would press it again.
  dialog.showModal();
  form.querySelector("input")?.select();
  return { fields: form.elements, attempt };
}
