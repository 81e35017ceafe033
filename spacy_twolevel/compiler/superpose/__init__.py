"""The `superpose` compiler: another way to the same transducer, after Yli-Jyrä 2009. See docs/superpose.md."""
