site_name: spacy-twolevel
site_dir: build/site
strict: true
use_directory_urls: false
theme: readthedocs
hooks: [tools/site_hooks.py]  # They make the menu from docs/index.md.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
