"""`twolevel review`: a local web page on which a person corrects an annotated corpus."""
