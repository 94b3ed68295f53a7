package dev.tenon.discovery.fromcode;

import dev.tenon.system.Strings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Splits source code into its declarations, without comments and blank lines, so that moved code
 * can be told from changed code. It knows no language's grammar and goes by indentation.
 */
final class SourceDeclarationSplitter {
  private static final Pattern SLASH_COMMENTS =
      Pattern.compile(
          ".*\\.(?:[cm]?[jt]sx?|java|kts?|scala|groovy|[ch](?:pp|c)?|cs|go|rs|swift|dart|php|proto|zig|vue|svelte)");
  private static final Pattern HASH_COMMENTS =
      Pattern.compile(".*\\.(?:pyi?|rb|(?:ba|z)?sh|pl|exs?|[rR]|gd|jl|tf|ya?ml|toml|graphql)");
  private static final Pattern DASH_COMMENTS = Pattern.compile(".*\\.(?:sql|lua|hs|elm)");
  private static final Pattern HOLDS_DECLARATIONS =
      Pattern.compile(
          "\\s*(?:\\w+ )*?(?:class|interface|struct|impl|trait|object|(?:def)?module|namespace|record|describe)[ <(].*");

  private SourceDeclarationSplitter() {}

  /**
   * Returns the file's lines with "" for a blank one, and nothing for one that is only a comment.
   */
  static List<Optional<String>> lines(String path, String text) {
    boolean slashes = SLASH_COMMENTS.matcher(path).matches();
    String marker =
        slashes
            ? "//"
            : HASH_COMMENTS.matcher(path).matches()
                ? "#"
                : DASH_COMMENTS.matcher(path).matches() ? "--" : "\n";
    var lines = new ArrayList<Optional<String>>();
    boolean inComment = false;
    for (String line : text.lines().toList()) {
      String bare = line.strip();
      boolean isComment =
          bare.startsWith(marker) && !bare.startsWith("//go:") && !bare.startsWith("#!");
      if (inComment || (slashes && bare.startsWith("/*"))) {
        int end = bare.indexOf("*/");
        inComment = end < 0;
        isComment = inComment || end == bare.length() - 2;
      }
      lines.add(isComment ? Optional.empty() : Optional.of(line.stripTrailing()));
    }
    return lines;
  }

  /** Returns the lines that are neither blank nor comments. */
  static List<String> code(String path, String text) {
    return lines(path, text).stream()
        .flatMap(Optional::stream)
        .filter(line -> !line.isEmpty())
        .toList();
  }

  /**
   * Returns the top-level paragraphs and the members of classes. A function stays in one piece,
   * because the order of its statements matters. A member includes the first line of its class.
   */
  static List<String> split(String path, String text) {
    var blocks = new ArrayList<StringBuilder>();
    var enclosing = new ArrayDeque<String>();
    String owner = "";
    boolean afterBlank = true;
    for (String line : lines(path, text).stream().flatMap(Optional::stream).toList()) {
      if (line.isEmpty()) {
        afterBlank = true;
        continue;
      }
      while (!enclosing.isEmpty() && indentation(enclosing.element()) >= indentation(line)) {
        enclosing.pop();
      }
      String parent = enclosing.isEmpty() ? "" : enclosing.element();
      if ((afterBlank || !parent.equals(owner))
          && (parent.isEmpty()
              || HOLDS_DECLARATIONS.matcher(Strings.head(parent, 200)).matches())) {
        blocks.add(new StringBuilder(parent));
        owner = parent;
      }
      blocks.get(blocks.size() - 1).append('\n').append(line);
      // A brace on a line of its own belongs to the line before it, and encloses nothing itself.
      if (!line.strip().equals("{")) {
        enclosing.push(line);
      }
      afterBlank = false;
    }
    return blocks.stream().map(StringBuilder::toString).toList();
  }

  private static int indentation(String line) {
    return line.length() - line.stripLeading().length() + (line.strip().equals("{") ? 1 : 0);
  }
}
