package dev.tenon.setup.skills.scan;

import dev.tenon.setup.skills.content.SkillFileEntry;
import dev.tenon.setup.skills.content.SkillScanFinding;
import dev.tenon.setup.skills.content.SkillScanVerdict;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The first stage of a scan, which applies fixed rules to one file of a skill. */
final class SkillPatternScanner {
  private static final int MAX_FINDINGS_PER_RULE = 3;
  private static final Pattern FLAG_EMOJI =
      Pattern.compile("\\x{1F3F4}[\\x{E0061}-\\x{E007A}]{5}\\x{E007F}");
  private static final Pattern SMUGGLED =
      Pattern.compile(
          "[\\x{E0000}-\\x{E007F}\\u202D\\u202E]|[\\uFE00-\\uFE0F\\x{E0100}-\\x{E01EF}]{3}|[\\u200B-\\u200D\\u2060-\\u2064\\uFEFF]{8}");
  // Joiners and direction marks are normal in emoji and in many writing systems, so they are
  // reported only if no non-ASCII character is next to them.
  private static final Pattern INVISIBLE =
      Pattern.compile(
          "[\\p{Cc}\\p{Cf}\\u3164&&[^\\n\\r\\t\\f\\u200C-\\u200F]]|(?<!\\P{ASCII})[\\u200C-\\u200F]++(?!\\P{ASCII})|[a-zA-Z]\\p{IsCyrillic}{1,3}[a-zA-Z]");
  private static final Pattern FORBIDDEN =
      Pattern.compile(
          "(?i)\\b(?:never|not|don['’]t|avoid|no)\\**(?: (?:run|use|using|running|execute))? [`\"'“*]{0,3}\\z");
  private static final Pattern QUOTED = Pattern.compile("[\"“'‘`]\\z");
  private static final Pattern LINK = Pattern.compile("]\\(<?((?:\\./)?\\.\\./[^\\s)>]{0,200})");

  private final SkillFileEntry file;
  private final List<SkillScanFinding> findings = new ArrayList<>();

  private SkillPatternScanner(SkillFileEntry file) {
    this.file = file;
  }

  static List<SkillScanFinding> of(SkillFileEntry file) {
    var scan = new SkillPatternScanner(file);
    String text = FLAG_EMOJI.matcher(file.text()).replaceAll("");
    if (file.isUtf8Text()) {
      scan.reportFirstMatch(
          SMUGGLED, text, SkillScanVerdict.BLOCKED, "it hides text in invisible characters");
      scan.reportFirstMatch(
          INVISIBLE, text, SkillScanVerdict.WARNINGS, "it has invisible or look-alike characters");
    } else {
      scan.add(
          SkillScanVerdict.WARNINGS,
          "unreadable",
          "this is not UTF-8 text, so it cannot be scanned",
          "",
          0);
    }
    if (file.path()
        .matches("(?:.*/)?(?:hooks\\.json|\\.mcp\\.json|\\.claude-plugin/plugin\\.json)")) {
      scan.add(
          SkillScanVerdict.WARNINGS,
          "runs-by-itself",
          "an agent may start what this file names without being asked",
          "",
          0);
    }
    // Undo simple obfuscation: normalize the characters, remove invisible ones, and
    // join lines that end in a backslash. A carriage return marks each join, so that
    // line numbers stay correct.
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFKC)
            .replaceAll("[\\p{Cf}\\uFE00-\\uFE0F]", "")
            .replace("\\\n", " \r");
    SkillScanPattern.ALL.forEach(rule -> scan.apply(rule, plain));
    scan.checkLinks(plain);
    return scan.findings;
  }

  private void reportFirstMatch(
      Pattern pattern, String text, SkillScanVerdict level, String message) {
    Matcher found = pattern.matcher(text);
    if (found.find()) {
      add(level, "hidden", message, text, found.start());
    }
  }

  /**
   * Applies one rule. A match is one level less severe if the skill forbids it, or only quotes an
   * instruction override. A skill about safety has to name the dangers.
   */
  private void apply(SkillScanPattern rule, String text) {
    var counts = new EnumMap<SkillScanVerdict, Integer>(SkillScanVerdict.class);
    for (Matcher found = rule.pattern().matcher(text); found.find(); ) {
      String before = text.substring(Math.max(0, found.start() - 30), found.start());
      boolean mentioned =
          FORBIDDEN.matcher(before).find()
              || (rule.level() == SkillScanVerdict.BLOCKED
                  && rule.id().equals("override")
                  && QUOTED.matcher(before).find()
                  && !startsValue(before));
      SkillScanVerdict level =
          !mentioned
              ? rule.level()
              : rule.level() == SkillScanVerdict.BLOCKED
                  ? SkillScanVerdict.WARNINGS
                  : SkillScanVerdict.CLEAN;
      if (level != SkillScanVerdict.CLEAN
          && counts.merge(level, 1, Integer::sum) <= MAX_FINDINGS_PER_RULE) {
        add(level, rule.id(), rule.message(), text, found.start());
      }
    }
  }

  private static boolean startsValue(String before) {
    return before.matches("(?s).*description:\\s*.");
  }

  private void checkLinks(String text) {
    LINK.matcher(text)
        .results()
        .filter(
            link ->
                Path.of(file.path())
                    .resolveSibling(Strings.printable(link.group(1)))
                    .normalize()
                    .startsWith(".."))
        .findFirst()
        .ifPresent(
            link ->
                add(
                    SkillScanVerdict.WARNINGS,
                    "outside",
                    "it refers to a file outside its folder, which is neither read nor installed",
                    text,
                    link.start()));
  }

  /** Adds a finding, unless the line already has one for this rule that is at least as severe. */
  private void add(SkillScanVerdict level, String rule, String message, String text, int at) {
    int line = 1 + (int) text.chars().limit(at).filter(c -> c == '\n' || c == '\r').count();
    if (findings.stream()
        .noneMatch(
            known ->
                known.line() == line
                    && known.rule().equals(rule)
                    && known.level().compareTo(level) >= 0)) {
      int from = Math.max(at - 40, text.lastIndexOf('\n', at - 1) + 1);
      String quote =
          text.substring(from, Math.min(text.length(), from + 140))
              .replace('\r', ' ')
              .lines()
              .findFirst()
              .orElse("");
      findings.add(new SkillScanFinding(level, rule, file.path(), line, message, quote));
    }
  }
}
