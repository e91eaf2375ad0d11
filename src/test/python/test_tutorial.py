"""The commands and the Python of docs/pytorch.md run, and print what the page shows after them."""

import contextlib
import io
import os
import re
import unittest

from workspace import HOME, checkout, shell

STEP = re.compile(r"(?s)```(sh|python)\n(.*?)```\n(?:\n```text\n(.*?)```)?")


def lines(text):
    """Returns the words of each line, since the width of a summary depends on its times."""
    return "".join(f"\n{' '.join(line.split())}" for line in text.splitlines()) + "\n"


class Tutorial(unittest.TestCase):
    def test_prints_what_it_shows(self):
        page = (HOME / "docs/pytorch.md").read_text("utf-8")
        steps = STEP.findall(page)
        blocks = sum(2 if shown else 1 for _, _, shown in steps)
        self.assertEqual(2 * blocks, page.count("```"), "a block is neither run nor compared")
        self.assertEqual({language for language, _, _ in steps}, {"sh", "python"})
        folder = checkout("tutorial")
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder)
        names = {}
        for language, code, shown in steps:
            if language == "sh":
                printed = shell(folder, code)
            else:
                with contextlib.redirect_stdout(io.StringIO()) as output:
                    exec(code, names)
                printed = output.getvalue()
            if shown:
                with self.subTest(code):
                    self.assertTrue(lines(shown) in lines(printed), f"The page shows\n{shown}\nin place of\n{printed}")
        self.assertIn("Grassland", (folder / "try/fields.html").read_text("utf-8"))
