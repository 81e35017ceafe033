"""MkDocs hooks that turn the manual, which is written to be read in the repository too, into a site."""

import re
from pathlib import Path
from typing import Any

from mkdocs.exceptions import PluginError

_FILE_BLOCK = re.compile(r"^```(\S*) file=(\S+)$", re.MULTILINE)
_LINK_OUT_OF_MANUAL = re.compile(r"\[([^\]]+)\]\((\.\./[^)#]*)[^)]*\)")
_TABLE_ROW = re.compile(r"^\|.*", re.MULTILINE)


def on_config(config: Any) -> None:
    """The menu has the sections of the front page, each with the pages in the first column of its table."""
    config.nav = [{"Home": "index.md"}]
    for section in Path(config.docs_dir, "index.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        pages = re.findall(r"^\| \[(.+?)\]\((.+?)\)", section, re.MULTILINE)
        config.nav.append({section.partition("\n")[0]: [{title: page} for title, page in pages]})


def on_page_markdown(markdown: str, page: Any, config: Any, **_: Any) -> str:
    def named_instead(link: re.Match[str]) -> str:
        """The site has only the manual, so a link to another file becomes that file's path."""
        if not Path(config.docs_dir, link[2]).exists():
            raise PluginError(f"{page.file.src_uri} links to {link[2]}, which does not exist")
        path = link[2].removeprefix("../")
        return f"`{path}`" if link[1].strip("`") == path else f"{link[1]} (`{path}`)"

    markdown = _LINK_OUT_OF_MANUAL.sub(named_instead, markdown)
    markdown = _TABLE_ROW.sub(lambda row: re.sub("`.*?`", _with_plain_bars, row[0]), markdown)
    return _FILE_BLOCK.sub(r"File `\2`:\n\n```\1", markdown)


def _with_plain_bars(code: re.Match[str]) -> str:
    """GitHub needs a backslash before a bar in a table's code, and MkDocs would show it."""
    return code[0].replace(r"\|", "|")
