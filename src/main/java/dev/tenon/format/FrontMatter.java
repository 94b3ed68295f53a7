package dev.tenon.format;

import dev.tenon.os.InputException;
import dev.tenon.os.Yaml;

/**
 * The YAML between {@code ---} lines at the top of a Markdown file.
 *
 * @param bodyLine the first line after it, from 0
 */
record FrontMatter(Yaml yaml, int bodyLine) {
  static FrontMatter of(Lines lines, String file) {
    int open = 0;
    while (open < lines.count() && lines.get(open).isBlank()) {
      open++;
    }
    if (open == lines.count() || !isFence(lines.get(open))) {
      return new FrontMatter(Yaml.parse("", file, 1), 0);
    }
    for (int close = open + 1; close < lines.count(); close++) {
      if (isFence(lines.get(close)) || lines.get(close).equals("...")) {
        return new FrontMatter(
            Yaml.parse(lines.between(open + 1, close), file, open + 2), close + 1);
      }
    }
    throw new InputException(
        "bad-front-matter",
        file,
        open + 1,
        "the front matter that starts here never ends",
        "close it with a line of `---`");
  }

  private static boolean isFence(String line) {
    return line.replace('\u00A0', ' ').stripTrailing().equals("---");
  }
}
