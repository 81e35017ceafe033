"""Works out the build steps of an Apertium or GiellaLT checkout, by reading its makefiles and never running them."""
