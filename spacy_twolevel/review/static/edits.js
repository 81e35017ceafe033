// Changes to tokens and sentences, and undo and redo.

import { offerLikeCases } from "./decisions.js";
import { ask } from "./dialogs.js";
import { refreshHits } from "./hits.js";
import { act, place, selected, show, view } from "./sentence.js";
import { say } from "./shared.js";

async function edit(name, args, report) {
  const next = await act(name, args);
  say(report(next));
  offerLikeCases();
  show(next);
  await refreshHits();
}

export function splitWord() {
  const submit = ({ pieces, multiword }) =>
    edit("split-word", { ...place(), pieces, multiword: Boolean(multiword) }, () => "Saved: the word is split");
  const { fields } = ask("split-dialog", { pieces: selected().form }, submit);
  fields.pieces.setSelectionRange(selected().form.length, selected().form.length);
}

export const mergeWords = () => edit("merge-words", place(), () => "Saved: the words are merged");
export const groupWords = () =>
  edit("group-words", place(), ({ words, word }) => `Saved: the token is ${words[word].multiword ? "made" : "parted"}`);
export const splitSentence = () => edit("split-sentence", place(), () => "Saved: the sentence is split");
export const joinSentences = () =>
  edit("join-sentences", { sentence: view.sentence }, () => "Saved: the sentences are joined");
export const undo = () => edit("undo", {}, ({ title }) => `Undone: ${title}`);
export const redo = () => edit("redo", {}, ({ title }) => `Redone: ${title}`);
