"""Compiling by superposition, after Yli-Jyrä 2009."""
