"""Gets a grammar ready for use, compiling it if need be, and gives it its public face."""
