"""The `pyfoma` compiler: a whole grammar by the algorithms of Härkönen's thesis, with every machine a `pyfoma.FST`.

It is written to be read beside the thesis, and the fast compilers are checked against it. Read it in this order:

    algebra      the operations of section 5.4
    filters      chapter 5: one rule to one transducer
    lexicon      algorithm 6.I: continuation classes to a transducer
    composition  algorithms 6.J and 6.L, and lexicon∘rules

The other modules add what twolc and lexc have and the thesis lacks, and hand the results over to the run time.
"""
