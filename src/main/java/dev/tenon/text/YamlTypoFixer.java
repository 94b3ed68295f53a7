package dev.tenon.text;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns common typing mistakes into valid YAML: tabs, Markdown bullets, curly quotes and full-width
 * punctuation. Values and line numbers do not change.
 */
final class YamlTypoFixer {
  private static final Pattern LINE =
      Pattern.compile(
          "([ \\t\\u3000]*+)(?:([-*+•]|\\d{1,3}[.)])[ \\t]++|([\\w.-]++)(?:：|:(?=\\s|$))[ \\t\\u3000]*+)?+(.*)",
          Pattern.DOTALL);
  private static final Pattern FLOW_PART =
      Pattern.compile("\"[^\"]*+\"|'[^']*+'|“[^“”\"\\\\]*+”|[，：［］｛｝]");
  private static final int TAB = 4;

  private YamlTypoFixer() {}

  static String normalize(String text, String file, int firstLine) {
    var plain = new StringBuilder();
    int number = firstLine - 1;
    // A line that is indented further than a line with a value continues that value.
    int valueIndent = Integer.MAX_VALUE;
    int style = 0;
    for (String written : text.replace('\u00A0', ' ').lines().toList()) {
      number++;
      MatchResult line = LINE.matcher(written).results().findFirst().orElseThrow();
      String lead = line.group(1);
      if (written.isBlank()) {
        plain.append('\n');
        continue;
      }
      String indent = lead.startsWith(" ") ? lead.replaceFirst("\t.*", "") : lead;
      int width = indent.replace("\t", " ".repeat(TAB)).length();
      boolean comment = written.startsWith("#", lead.length());
      if (!comment) {
        if (style != 0 && !lead.isEmpty() && style != lead.charAt(0)) {
          throw new InputException(
              ErrorCode.BAD_YAML,
              file,
              number,
              "tabs and spaces are mixed here, so the indentation of this line is ambiguous",
              "indent with spaces only");
        }
        style = lead.isEmpty() ? 0 : lead.charAt(0);
      }
      plain.append(" ".repeat(width));
      if (comment || width > valueIndent) {
        plain.append(written, indent.length(), written.length());
      } else {
        String value = line.group(4);
        plain
            .append(
                line.group(2) != null ? "- " : line.group(3) != null ? line.group(3) + ": " : "")
            .append(value(value));
        valueIndent = value.isBlank() || value.startsWith("#") ? Integer.MAX_VALUE : width;
      }
      plain.append('\n');
    }
    return plain.toString();
  }

  private static String value(String written) {
    boolean flow = written.matches("(?s)[\\[{].*|[［｛].*[］｝]\\s*");
    return flow || written.matches("“[^“”]*+”\\s*")
        ? FLOW_PART
            .matcher(written)
            .replaceAll(part -> Matcher.quoteReplacement(toAsciiPunctuation(part.group())))
        : written;
  }

  private static String toAsciiPunctuation(String part) {
    return switch (part.charAt(0)) {
      case '"', '\'' -> part;
      case '“' -> '"' + part.substring(1, part.length() - 1) + '"';
      default -> (char) (part.charAt(0) - '！' + '!') + " ";
    };
  }
}
