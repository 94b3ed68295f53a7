package dev.tenon.check.results;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the names of tests in their source code, for runners that do not list the tests that pass.
 */
public final class TestSourceNameScanner {
  private static final Pattern BLOCK_COMMENT = Pattern.compile("(?ms)^\\h*/\\*.*?\\*/");
  private static final Pattern DECLARATION =
      Pattern.compile(
          "\\h*(?:(?<form>[xf]?(?:it|test)(?:\\.\\w+)*)\\(\\s*(?<quote>[\"'`])(?<title>.*?)\\k<quote>|(?:async )?def (?<python>test\\w*)|func (?<go>Test\\w*)).*");
  private static final Pattern SKIPPED_GROUP =
      Pattern.compile("\\h*(?:xdescribe|(?:describe|suite)\\.(?:skip|todo))\\b.*");
  private static final Pattern SKIPS =
      Pattern.compile(
          "\\b(?:t\\.Skip\\w*|pytest\\.skip|self\\.skipTest|(?:t|ctx|context)\\.skip)\\(");

  private TestSourceNameScanner() {}

  /**
   * Returns the tests that are active in {@code before}, and removed or disabled in {@code after}.
   */
  public static List<String> findRemovedOrDisabled(String before, String after) {
    return TestResults.without(active(before), active(after));
  }

  private static List<String> active(String source) {
    List<String> lines =
        BLOCK_COMMENT
            .matcher(source)
            .replaceAll("")
            .lines()
            .filter(line -> !line.isBlank())
            .toList();
    var names = new ArrayList<String>();
    var focused = new ArrayList<String>();
    int skippedDepth = -1;
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at);
      if (skippedDepth >= 0 && CommandOutputLines.indent(line) > skippedDepth) {
        continue;
      }
      skippedDepth = SKIPPED_GROUP.matcher(line).matches() ? CommandOutputLines.indent(line) : -1;
      Matcher test = DECLARATION.matcher(line);
      if (!test.matches()) {
        continue;
      }
      String form = test.group("form") == null ? "" : test.group("form");
      String name =
          Stream.of("title", "python", "go")
              .flatMap(group -> Stream.ofNullable(test.group(group)))
              .findFirst()
              .orElseThrow();
      String next =
          at + 1 < lines.size()
                  && CommandOutputLines.indent(lines.get(at + 1)) > CommandOutputLines.indent(line)
              ? lines.get(at + 1)
              : "";
      boolean skipped =
          form.matches("x.*|.*\\.(?:skip|todo).*")
              || SKIPS.matcher(line + next).find()
              || (at > 0 && lines.get(at - 1).matches("\\h*@.*skip.*"));
      if (!skipped) {
        (form.matches("f.*|.*\\.only.*") ? focused : names).add(name);
      }
    }
    return focused.isEmpty() ? names : focused;
  }
}
