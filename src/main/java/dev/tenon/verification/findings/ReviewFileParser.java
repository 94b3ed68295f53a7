package dev.tenon.verification.findings;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.EnumNames;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.CodeSpans;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.verification.findings.ReviewFinding.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Parses {@code review.md}, which people may edit. A finding that cannot be parsed causes an error,
 * so that it is never skipped silently.
 */
final class ReviewFileParser {
  private static final String BULLET = "\\h*(?:[-*+•–]|\\d+[.)])\\h*";
  private static final Pattern ITEM =
      Pattern.compile(
          BULLET + "\\\\?\\[([^\\]\\\\]{0,3})\\\\?]\\h*[*~]*F(\\d{1,8})\\b[*:]*\\h*(.*)");
  private static final Pattern FIELD =
      Pattern.compile(
          "(?i)"
              + BULLET
              + "\\**(fixed|severity|at|code|by|confidence|check|subject|explains|in|detail)\\**[:：]\\**\\h*(.*)");
  private static final Pattern PLACE = Pattern.compile("(.*?)(?::(\\d{1,8}))?");
  private static final Pattern REMARK = Pattern.compile("(.*) \\((deleted|missing)\\)");
  private static final Pattern TITLE_OR_SUMMARY =
      Pattern.compile("# Review: .*|Reviewed .* Specialists: .*");
  private static final Set<String> FIXED_SENTENCES =
      Set.of(
          ReviewFileWriter.HOW_TO_DISMISS,
          ReviewFileWriter.NO_FINDINGS,
          ReviewFileWriter.INCOMPLETE);

  private record Item(
      int line, MatchResult opening, Map<String, String> fields, List<String> notes) {}

  private final String name;
  private final TextLines lines;
  private final Yaml header;
  private final Map<String, Item> items = new LinkedHashMap<>();
  private final List<StringBuilder> userSections = new ArrayList<>(List.of(new StringBuilder()));
  private final List<ReviewFinding> findings;

  ReviewFileParser(String text, String name) {
    ConflictMarkerGuard.refuse(text, name, 1);
    this.name = name;
    this.lines = new TextLines(text, name);
    FrontMatter front = FrontMatter.of(lines, name);
    this.header = front.yaml();
    if (!text.isBlank() && header.string("tenon").isEmpty()) {
      throw new InputException(
          ErrorCode.BAD_REVIEW,
          name,
          1,
          "this is not a review by Tenon, because its front matter has no `tenon: 1`",
          "restore that line, or move the file elsewhere");
    }
    read(front.bodyLine());
    this.findings = items.values().stream().map(this::finding).toList();
  }

  private void read(int from) {
    // Hidden lines are read too, so that a fence that is never closed cannot hide a finding.
    var scanner = new LenientMarkdownScanner(lines);
    Item item = null;
    String section = "";
    for (int at = from; at < lines.count(); at++) {
      String line = lines.get(at).stripTrailing();
      Matcher opening = ITEM.matcher(line);
      Matcher field = FIELD.matcher(line);
      Optional<LenientMarkdownScanner.Heading> heading =
          scanner
              .headingAt(at)
              .filter(found -> found.level() == 2 && scanner.indent(found.line()) == 0);
      if (opening.matches()) {
        item = new Item(at, opening.toMatchResult(), new HashMap<>(), new ArrayList<>());
        if (items.put("F" + opening.group(2), item) != null) {
          throw parseError(
              at,
              "F" + opening.group(2) + " appears here a second time",
              "give one of them another number");
        }
      } else if (heading.isPresent()) {
        item = null;
        section = heading.get().text().strip();
        if (isUserSection(section)) {
          userSections.add(new StringBuilder(line + "\n"));
        }
      } else if (field.matches() && item != null && !item.fields.containsKey(key(field))) {
        item.fields.put(key(field), field.group(2));
      } else if (field.matches() && key(field).equals("severity")) {
        throw parseError(
            at,
            "this severity does not belong to a finding",
            "start its finding as `- [ ] F1 Title`");
      } else if (item != null) {
        item.notes.add(line);
      } else if (isUserSection(section)) {
        userSections.get(userSections.size() - 1).append(line).append('\n');
      } else if (!TITLE_OR_SUMMARY.matcher(line).matches()
          && !FIXED_SENTENCES.contains(line)
          && !(ReviewFileWriter.LISTS.contains(section) && line.matches(BULLET + ".*"))) {
        userSections.get(0).append(line).append('\n');
      }
    }
  }

  private static boolean isUserSection(String section) {
    return !section.isEmpty()
        && !ReviewFileWriter.FINDINGS.containsValue(section)
        && !ReviewFileWriter.LISTS.contains(section);
  }

  private static String key(Matcher field) {
    return field.group(1).toLowerCase(Locale.ROOT);
  }

  private ReviewFinding finding(Item item) {
    Function<String, String> field = key -> item.fields.getOrDefault(key, "");
    String id = "F" + item.opening.group(2);
    String box = item.opening.group(1).replaceAll("\\h", "");
    if (!box.matches("[xX✓✔]?")) {
      throw parseError(
          item.line,
          "[" + box + "] is neither open nor ticked",
          "write [ ] to keep " + id + " open, or [x] to dismiss it");
    }
    FindingSeverity severity =
        EnumNames.parse(FindingSeverity.class, field.apply("severity"))
            .orElseThrow(
                () ->
                    parseError(
                        item.line,
                        id + " has no valid severity",
                        "write `- severity:` under it, with critical, important or suggestion"));
    State state =
        box.isEmpty()
            ? State.OPEN
            : item.fields.containsKey("fixed") ? State.FIXED : State.DISMISSED;
    List<SpecialistReviewer> specialists =
        Stream.of(field.apply("by").split(","))
            .map(
                word ->
                    EnumNames.parse(SpecialistReviewer.class, word)
                        .orElse(SpecialistReviewer.COMBINED))
            .toList();
    return new ReviewFinding(
        id,
        severity,
        place(field.apply("at"), CodeSpans.unwrap(field.apply("code"))),
        MarkdownEscaper.unescape(item.opening.group(3)),
        MarkdownEscaper.unescape(field.apply("detail")),
        CodeSpans.unwrap(field.apply("check")),
        MarkdownEscaper.unescape(field.apply("subject")),
        specialists,
        EnumNames.parse(ReviewFinding.Confidence.class, field.apply("confidence"))
            .orElse(ReviewFinding.Confidence.MEDIUM),
        new ReviewFinding.FindingStatus(
            state,
            state == State.FIXED ? MarkdownEscaper.unescape(field.apply("fixed")) : "",
            MarkdownEscaper.unescape(field.apply("in")),
            String.join("\n", item.notes).stripTrailing().lines().toList()),
        Stream.of(MarkdownEscaper.unescape(field.apply("explains")).split("[,\\s]+"))
            .filter(word -> !word.isEmpty())
            .toList());
  }

  private static ReviewFinding.Place place(String written, String code) {
    Matcher remark = REMARK.matcher(written);
    boolean remarked = remark.matches();
    Matcher place = PLACE.matcher(CodeSpans.unwrap(remarked ? remark.group(1) : written));
    var unused = place.matches();
    return new ReviewFinding.Place(
        place.group(1),
        Integer.parseInt(requireNonNullElse(place.group(2), "0")),
        remarked
            ? EnumNames.parse(ReviewFinding.Kind.class, remark.group(2)).orElseThrow()
            : ReviewFinding.Kind.PRESENT,
        code);
  }

  private InputException parseError(int line, String cause, String remedy) {
    return new InputException(ErrorCode.BAD_REVIEW, name, line + 1, cause, remedy);
  }

  Yaml header() {
    return header;
  }

  List<ReviewFinding> findings() {
    return findings;
  }

  /**
   * Returns what people wrote outside the findings: first any loose text, and then each section
   * that they added.
   */
  List<String> otherSections() {
    return userSections.stream()
        .map(text -> text.toString().strip())
        .filter(text -> !text.isEmpty())
        .toList();
  }

  String lineEnd() {
    return lines.lineEnd(0);
  }

  /** Returns the edits that mark a finding as fixed. */
  List<TextSplice> editsToMarkFixed(ReviewFinding fixed) {
    Item item = requireNonNull(items.get(fixed.id()));
    int start = lines.start(item.line);
    TextSplice tick =
        new TextSplice(start + item.opening.start(1), start + item.opening.end(1), "x");
    return item.fields.containsKey("fixed")
        ? List.of(tick)
        : List.of(
            tick,
            TextSplice.insertAfter(
                lines,
                item.line,
                List.of("  - fixed: " + MarkdownEscaper.escape(fixed.standing().task()))));
  }
}
