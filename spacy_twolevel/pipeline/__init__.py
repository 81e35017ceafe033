"""The spaCy adapter: the component, the tokenizer, and what they keep in a `Doc`."""
