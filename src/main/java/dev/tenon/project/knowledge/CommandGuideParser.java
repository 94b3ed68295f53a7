package dev.tenon.project.knowledge;

import static dev.tenon.text.markdown.MarkdownParser.children;
import static java.util.stream.Collectors.joining;

import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.ListBlock;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SourceSpan;
import org.commonmark.node.ThematicBreak;
import org.jspecify.annotations.Nullable;

/**
 * Splits a guide's Markdown into steps and rules. Text under a Before or After heading gives steps,
 * and all other text gives rules.
 */
final class CommandGuideParser {
  private static final Pattern PART =
      Pattern.compile("(?i)[#*_\\s\\d.]*(before|after|rules)(?: steps)?[#*_:：=\\s-]*");
  private static final Pattern COMMAND =
      Pattern.compile(
          "(?is)(?:(?:[-*+•]|\\d+[.)])\\s+)?(?:\\[ ]\\s+)?(?:run[:：]?\\s+)?(`++)((?:(?!\\1).)++)\\1\\.?");

  private final TextLines lines;
  private final List<CommandGuide.Step> before = new ArrayList<>();
  private final List<CommandGuide.Step> after = new ArrayList<>();
  private final List<Node> rules = new ArrayList<>();

  CommandGuideParser(TextLines whole, String file) {
    int body = FrontMatter.of(whole, file).bodyLine();
    this.lines =
        new TextLines(
            "\n".repeat(body) + whole.between(body, whole.count()).replace('\u00A0', ' '), file);
    Node document = MarkdownParser.parse(lines.text());
    String part = "rules";
    int level = 0;
    for (Node node : children(document)) {
      if (node instanceof Heading heading) {
        Matcher named = PART.matcher(source(node));
        if (named.matches()) {
          part = named.group(1).toLowerCase(Locale.ROOT);
          level = heading.getLevel();
          continue;
        }
        part = heading.getLevel() <= level ? "rules" : part;
      }
      if (node instanceof ThematicBreak
          || (node instanceof HtmlBlock && source(node).matches("(?s)<!--.*-->"))) {
        continue;
      }
      if (part.equals("rules")) {
        rules.add(node);
      } else if (!(node instanceof Heading)) {
        addSteps(node, part.equals("before") ? before : after);
      }
    }
  }

  List<CommandGuide.Step> before() {
    return before;
  }

  List<CommandGuide.Step> after() {
    return after;
  }

  String rules() {
    return rules.stream().allMatch(Heading.class::isInstance)
        ? ""
        : rules.stream().map(this::source).collect(joining("\n\n"));
  }

  private void addSteps(Node node, List<CommandGuide.Step> steps) {
    int line =
        node.getSourceSpans().isEmpty() ? 1 : node.getSourceSpans().get(0).getLineIndex() + 1;
    String text = source(node);
    Matcher command = COMMAND.matcher(text);
    if (node instanceof ListBlock
        || (node instanceof ListItem
            && children(node).stream().anyMatch(CommandGuideParser::isScript))) {
      children(node).forEach(child -> addSteps(child, steps));
    } else if (node instanceof FencedCodeBlock script && isScript(script)) {
      if (!script.getLiteral().isBlank()) {
        steps.add(new CommandGuide.Step(script.getLiteral().strip(), true, line));
      }
    } else if (!(node instanceof FencedCodeBlock) && command.matches()) {
      steps.add(new CommandGuide.Step(command.group(2).replace('\n', ' ').strip(), true, line));
    } else if (!text.matches("[-*+]?") && !isCaption(node, text)) {
      steps.add(new CommandGuide.Step(text, false, line));
    }
  }

  private static boolean isCaption(Node node, String text) {
    return node instanceof Paragraph && text.endsWith(":") && isScript(node.getNext());
  }

  private static boolean isScript(@Nullable Node node) {
    return node instanceof FencedCodeBlock block && block.getInfo().matches("(?i)sh|shell|bash");
  }

  private String source(Node node) {
    List<SourceSpan> spans = node.getSourceSpans();
    return spans.isEmpty()
        ? ""
        : lines
            .between(spans.get(0).getLineIndex(), spans.get(spans.size() - 1).getLineIndex() + 1)
            .strip()
            .lines()
            .collect(joining("\n"));
  }
}
