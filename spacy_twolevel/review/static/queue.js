// Keys pressed faster than the server answers are obeyed in order, each on the word that is then selected.

import { say } from "./shared.js";

let pending = Promise.resolve();
let waiting = 0;
let failures = 0;

export const isBusy = () => waiting > 0;

// What was typed ahead of a failure was meant for another word, so it is dropped.
export function enqueue(action) {
  const failuresBefore = failures;
  document.body.ariaBusy = ++waiting > 0;
  pending = pending
    .then(() => failures === failuresBefore && action())
    .catch((error) => {
      failures++;
      say(error.message, true);
    })
    .finally(() => (document.body.ariaBusy = --waiting > 0));
}
