package dev.tenon.planning.outline;

import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.IndentedCodeBlock;

/**
 * Rewrites a document's lines so that a Markdown parser finds the structure that a human reader
 * sees. An instance holds the result.
 *
 * @param title the title in the front matter, or empty
 */
record MarkdownStructureNormalizer(String title, List<String> lines) {
  private static final Pattern TITLE = Pattern.compile("(?m)^title ?[:=] *[\"']?(.*?)[\"']? *$");
  private static final Pattern WRAPPER =
      Pattern.compile("(?i)^\\s*</?(context|prd)>|</(context|prd)>\\s*$");
  private static final Pattern TAG = Pattern.compile("\\s*</?[a-z][a-z_-]*>\\s*");
  private static final Pattern BULLET =
      Pattern.compile("^(\\s*)[•◦▪‣●○■·・–—]\\s*(?=\\p{L}|[*`\\[\\d])");
  private static final Pattern UNBULLETED =
      Pattern.compile(
          "(\\[[ xX]?] |As an? .+ I (want|need|can)|\\d+(\\.\\d+)+\\.? .*\\b(shall|must|should)\\b).*");

  static MarkdownStructureNormalizer normalize(String text) {
    var body = text.replaceAll("\\r\\n?", "\n").replaceAll("[\\u00a0\\u2007\\u202f]", " ");
    var title = "";
    var whole = new TextLines(body, "");
    var front =
        FrontMatterPosition.atTop(whole)
            .or(() -> FrontMatterPosition.atTop(whole, FrontMatterPosition.TOML))
            .filter(FrontMatterPosition::startsWithKey);
    if (front.isPresent()) {
      var field = TITLE.matcher(front.get().content());
      title = field.find() ? field.group(1) : "";
      body = front.get().body();
    }
    var lines = new ArrayList<String>();
    // A wrapper tag would turn what follows it, headings and fences included, into an HTML block.
    body.lines()
        .forEach(
            line -> lines.add(line.contains("<") ? WRAPPER.matcher(line).replaceAll("") : line));
    var scanner = new BlockScanner();
    OutlineParser.document(lines).accept(scanner);
    for (int i = 0; i < lines.size(); i++) {
      if (!scanner.fenced.get(i) && !(scanner.indented.get(i) && scanner.headings > 1)) {
        lines.set(i, normalizeLine(lines, i));
      }
    }
    if (scanner.headings <= 1) {
      PlainTextHeadingDetector.markHeadings(lines, scanner.fenced);
    }
    return new MarkdownStructureNormalizer(title, List.copyOf(lines));
  }

  private static String normalizeLine(List<String> lines, int at) {
    var line = lines.get(at);
    if (TAG.matcher(line).matches()) {
      return "";
    }
    if (line.matches("\\d+\\. .{1,80}") && isUnderlinedHeading(lines, at)) {
      return "## " + line;
    }
    var underlined = at + 1 < lines.size() && lines.get(at + 1).matches("[-=]{3,} *");
    var requirement = !OutlineRequirementIdParser.leadingId(line).isEmpty();
    if (requirement && standsAlone(lines, at)) {
      // Make it a heading, so that the following paragraphs and lists become its children.
      return "###### " + line;
    }
    if (!underlined && (requirement || UNBULLETED.matcher(line).matches())) {
      return "- " + line;
    }
    return BULLET.matcher(line).replaceFirst("$1- ");
  }

  private static boolean standsAlone(List<String> lines, int at) {
    return (at == 0 || lines.get(at - 1).matches("\\s*|#.*"))
        && (at + 1 == lines.size() || lines.get(at + 1).matches("\\s*|([-*•]|#+) .*"));
  }

  /**
   * Whether a numbered line such as "2. Features" is an underlined heading and not the last item of
   * a list. Markdown would parse it as a list followed by a horizontal rule.
   */
  private static boolean isUnderlinedHeading(List<String> lines, int at) {
    int next = at + 1;
    while (next < lines.size() && lines.get(next).isBlank()) {
      next++;
    }
    if (next == lines.size() || !lines.get(next).matches("[-=]{3,} *")) {
      return false;
    }
    int previous = at - 1;
    while (previous >= 0 && lines.get(previous).isBlank()) {
      previous--;
    }
    return (next == at + 1 && previous < at - 1)
        || previous < 0
        || lines.get(previous).matches("[-=]{3,} *|# .*");
  }

  private static final class BlockScanner extends AbstractVisitor {
    final BitSet fenced = new BitSet();
    final BitSet indented = new BitSet();
    int headings;

    @Override
    public void visit(Heading heading) {
      headings++;
    }

    @Override
    public void visit(FencedCodeBlock code) {
      fenced.set(OutlineParser.firstLine(code), OutlineParser.endLine(code));
    }

    @Override
    public void visit(IndentedCodeBlock code) {
      indented.set(OutlineParser.firstLine(code), OutlineParser.endLine(code));
    }
  }
}
