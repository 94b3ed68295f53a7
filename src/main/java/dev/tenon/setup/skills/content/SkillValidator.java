package dev.tenon.setup.skills.content;

import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.FrontMatterPosition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a skill's files. It reports violations of the skill format, and paths or links that lead
 * out of the skill's folder.
 */
public final class SkillValidator {
  private static final int MAX_BYTES = 100 * 1024;
  // An oversized skill is still read up to this size, so that a scan can
  // report its other problems.
  private static final int MAX_READ_BYTES = 20 * MAX_BYTES;
  private static final int MAX_FILES = 300;
  private static final int MAX_DESCRIPTION_LENGTH = 1024;
  private static final Pattern UPWARDS = Pattern.compile("(?<!\\.)\\.\\.[/\\\\]");

  private final SkillOrAgentKind kind;
  private final String label;
  private final List<SkillScanFinding> faults = new ArrayList<>();

  private SkillValidator(SkillOrAgentKind kind, String label) {
    this.kind = kind;
    this.label = label;
  }

  /** Reads and validates a skill. {@code label} is used as its name if it has no valid name. */
  public static Skill read(SkillOrAgentKind kind, String label, List<SkillFileEntry> entries) {
    var skillValidator = new SkillValidator(kind, label);
    String main = kind == SkillOrAgentKind.SKILL ? SkillCandidate.MAIN : entries.get(0).path();
    return skillValidator.parseMainFile(main, skillValidator.load(main, entries));
  }

  private List<SkillFileEntry> load(String main, List<SkillFileEntry> entries) {
    if (entries.size() > MAX_FILES) {
      addError(
          main, 1, "it has " + entries.size() + " files, and " + MAX_FILES + " is the limit", "");
      return List.of();
    }
    var files = new ArrayList<SkillFileEntry>();
    var seen = new HashSet<String>();
    for (SkillFileEntry skillFileEntry : entries) {
      if (skillFileEntry.type() == SkillFileEntry.Type.OTHER) {
        if (!skillFileEntry.path().equals(".git")) {
          faults.add(
              new SkillScanFinding(
                  SkillScanVerdict.WARNINGS,
                  "left-out",
                  skillFileEntry.path(),
                  1,
                  "this is a submodule or not a regular file, so it is neither read nor installed",
                  ""));
        }
      } else if (!SkillFileEntry.isSafe(skillFileEntry.path())) {
        addError(skillFileEntry.path(), 1, "this path could lead out of the folder", "");
      } else if (!seen.add(skillFileEntry.path().toLowerCase(Locale.ROOT))) {
        addError(
            skillFileEntry.path(), 1, "another file has the same path, apart from letter case", "");
      } else {
        resolveLink(skillFileEntry, entries).ifPresent(files::add);
      }
    }
    long size = files.stream().mapToLong(SkillFileEntry::size).sum();
    if (size >= MAX_BYTES) {
      addError(main, 1, "its files total " + size / 1024 + " KB, and must stay under 100 KB", "");
    }
    return size > MAX_READ_BYTES
        ? List.of()
        : files.stream()
            .map(file -> SkillFileEntry.of(file.path(), file.type(), file.bytes().get()))
            .toList();
  }

  /**
   * Replaces a link to one of the skill's own files by a copy, so that no link is ever installed.
   */
  private Optional<SkillFileEntry> resolveLink(
      SkillFileEntry skillFileEntry, List<SkillFileEntry> entries) {
    if (skillFileEntry.type() != SkillFileEntry.Type.LINK) {
      return Optional.of(skillFileEntry);
    }
    String target = skillFileEntry.size() < 1000 ? skillFileEntry.text() : "";
    Path place = Path.of(skillFileEntry.path()).resolveSibling(target).normalize();
    Optional<SkillFileEntry> file =
        entries.stream()
            .filter(
                other ->
                    other.type() == SkillFileEntry.Type.FILE
                        || other.type() == SkillFileEntry.Type.PROGRAM)
            .filter(
                other -> SkillFileEntry.isSafe(other.path()) && Path.of(other.path()).equals(place))
            .findFirst();
    if (file.isEmpty()) {
      addError(
          skillFileEntry.path(), 1, "this link does not point to a file inside the folder", target);
    }
    return file.map(found -> found.withPath(skillFileEntry.path()));
  }

  private Skill parseMainFile(String main, List<SkillFileEntry> files) {
    Optional<SkillFileEntry> file =
        files.stream().filter(each -> each.path().equals(main)).findFirst();
    Optional<FrontMatterPosition> front =
        file.filter(SkillFileEntry::isUtf8Text).flatMap(found -> frontMatter(found.text(), main));
    if (file.isEmpty()) {
      if (faults.stream().noneMatch(fault -> fault.level() == SkillScanVerdict.BLOCKED)) {
        addError(main, 1, "this file is missing", "");
      }
    } else if (!file.get().isUtf8Text()) {
      addError(main, 1, "this is not UTF-8 text", "");
    } else if (front.isEmpty()) {
      addError(main, 1, "it must start with front matter between two lines of ---", "");
    } else {
      try {
        return validateFrontMatter(main, front.get().content(), front.get().body(), files);
      } catch (InputException e) {
        addError(main, 1, "the front matter cannot be read", String.valueOf(e.getMessage()));
      }
    }
    return new Skill(kind, label, "", "", files, faults);
  }

  /**
   * Finds the front matter, and accepts it only if it ends with {@code ---}. Agents read up to that
   * line, so with any other ending they could see keys that Tenon has not checked.
   */
  private static Optional<FrontMatterPosition> frontMatter(String text, String file) {
    var lines = new TextLines(text, file);
    return FrontMatterPosition.openingAt(lines, 0, FrontMatterPosition.YAML)
        .filter(block -> lines.get(block.close()).matches("---[ \\t]*"));
  }

  private Skill validateFrontMatter(
      String main, String front, String body, List<SkillFileEntry> files) {
    Yaml yaml = Yaml.parse(front, main, 2);
    String name = yaml.string("name").orElse("");
    String description = yaml.string("description").orElse("").strip();
    if (!Skill.isName(name)) {
      addError(main, yaml.line("name"), "it needs a `name` of " + Skill.NAME_RULE, name);
    }
    if (description.isEmpty()) {
      addError(main, yaml.line("description"), "it needs a `description`", "");
    } else if (kind == SkillOrAgentKind.SKILL && description.length() > MAX_DESCRIPTION_LENGTH) {
      addError(main, yaml.line("description"), "the `description` is over 1,024 characters", "");
    }
    Matcher upwards = UPWARDS.matcher(front);
    if (upwards.find()) {
      addError(
          main,
          1 + (int) front.substring(0, upwards.end()).lines().count(),
          "the front matter has a path that leaves the folder",
          "");
    }
    return new Skill(kind, Skill.isName(name) ? name : label, description, body, files, faults);
  }

  private void addError(String file, int line, String message, String quote) {
    faults.add(
        new SkillScanFinding(
            SkillScanVerdict.BLOCKED, SkillScanFinding.INVALID, file, line, message, quote));
  }
}
