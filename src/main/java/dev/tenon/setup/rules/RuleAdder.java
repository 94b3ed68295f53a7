package dev.tenon.setup.rules;

import dev.tenon.format.RuleFileEditor;
import dev.tenon.format.RuleFileText;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds rules and paths to one rule file. Nothing is written before {@link #save} is called. */
public final class RuleAdder {
  /** A field of a new rule, such as its check command. */
  record Field(String key, String value) {}

  /** A rule that was not added, and the existing rule that says the same. */
  public record Duplicate(String text, ProjectRule existingRule) {}

  private final Project project;
  private final Path path;
  private final TextFile stored;
  private final List<RuleFile> others;
  private final List<String> newPaths;
  private final List<String> added = new ArrayList<>();
  private final List<String> changed = new ArrayList<>();
  private final List<Duplicate> duplicates = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private RuleFile file;

  RuleAdder(Project project, Path path, List<String> paths) {
    this.project = project;
    this.path = path;
    String name = project.displayPath(path);
    String stem = path.getFileName().toString().replaceFirst("\\.md$", "");
    this.stored =
        Files.exists(path)
            ? project.read(path)
            : TextFile.of(
                FrontMatter.MINIMAL
                    + "# "
                    + (path.equals(project.file(ProjectRules.PROJECT)) ? "Rules" : "Rules: " + stem)
                    + "\n");
    this.others =
        ProjectRules.of(project).files().stream()
            .filter(other -> !other.path().equals(path))
            .toList();
    this.file = RuleFile.of(project, path, new RuleFileText(stored.content(), name));
    this.newPaths = paths.stream().filter(one -> !file.paths().contains(one)).toList();
    if (!newPaths.isEmpty()) {
      edit(RuleFileEditor.addPaths(file.text(), newPaths));
    }
  }

  /**
   * Returns the rules that apply everywhere that this file applies, with this file's rules first.
   */
  List<ProjectRule> applicableRules() {
    return Stream.concat(
            Stream.of(file),
            others.stream()
                .filter(
                    other ->
                        other.paths().isEmpty()
                            || (!file.paths().isEmpty()
                                && file.paths().stream().allMatch(other::governs))))
        .flatMap(one -> one.rules().stream())
        .toList();
  }

  /** Returns the texts that do not repeat each other or a rule from {@link #applicableRules()}. */
  List<String> newTexts(List<String> texts) {
    var seen =
        new HashSet<>(
            applicableRules().stream().map(rule -> TextSimilarity.key(rule.text())).toList());
    return texts.stream().filter(text -> seen.add(TextSimilarity.key(text))).toList();
  }

  RuleAddReport save(
      List<String> texts, List<Field> fields, DuplicateOrConflictingRules ruleComparison) {
    notes.addAll(ruleComparison.failureNotes());
    texts.forEach(text -> add(text, fields, ruleComparison));
    if (!file.text().content().equals(stored.content())) {
      project.write(path, stored.withContent(file.text().content()));
    }
    RuleAreaPaths.pathsWithoutFiles(project, newPaths)
        .forEach(
            empty ->
                notes.add(
                    "There is no file in "
                        + Strings.codeSpan(empty)
                        + " yet. Paths are relative to the project's root."));
    if (!file.area().isEmpty() && file.paths().isEmpty() && !added.isEmpty()) {
      notes.add(
          "This area has no paths, so its rules apply to every file. To narrow it: tenon rules add --area "
              + file.area()
              + " --paths "
              + SafeNames.shellQuote(
                  RuleAreaPaths.suggestPaths(project, file.area()).orElse("PATH")));
    }
    return new RuleAddReport(
        rules(),
        file,
        added.stream().map(this::ruleInThisFile).toList(),
        changed.stream().map(this::ruleInThisFile).toList(),
        duplicates,
        notes);
  }

  private void add(String text, List<Field> given, DuplicateOrConflictingRules ruleComparison) {
    var fields = new ArrayList<>(given);
    Optional<ProjectRule> existing =
        applicableRules(text).or(() -> applicableRules(ruleComparison.repeats().get(text)));
    if (existing.isPresent()) {
      ProjectRule old = existing.get();
      List<Field> lacking =
          fields.stream().filter(field -> !old.values(field.key).contains(field.value)).toList();
      if (lacking.isEmpty()) {
        duplicates.add(new Duplicate(text, old));
        return;
      }
      // The new fields are added to the existing rule only if it is in this file. In another file,
      // the command or pattern would apply to other paths.
      if (old.file().path().equals(path)) {
        addFields(old.text(), lacking);
        changed.add(old.text());
        return;
      }
    }
    edit(RuleFileEditor.add(file.text(), text));
    added.add(ruleInThisFile(text).text());
    applicableRules(ruleComparison.contradicts().get(text))
        .filter(
            other -> given.stream().noneMatch(field -> field.key.equals(RuleFileText.OVERRIDES)))
        .ifPresent(
            other -> {
              // A model's judgement alone never overrides a rule that Tenon enforces.
              if (!other.isEnforced() && file.isMoreSpecificThan(other.file())) {
                fields.add(new Field(RuleFileText.OVERRIDES, other.text()));
              } else {
                notes.add(
                    "The new rule contradicts "
                        + other.label()
                        + " ("
                        + other.location()
                        + "), which still applies. "
                        + (file.isMoreSpecificThan(other.file())
                            ? "To override that rule here, add the new rule again with --overrides "
                                + RuleNumberAndJsonFormatter.number(rules(), other)
                                + "."
                            : "Remove one of them."));
              }
            });
    addFields(text, fields);
  }

  private void addFields(String text, List<Field> fields) {
    for (Field field : fields) {
      RuleAddArguments.require(
          !field.key.equals(RuleFileText.OVERRIDES)
              || others.stream()
                  .filter(file::isMoreSpecificThan)
                  .flatMap(other -> other.rules().stream())
                  .anyMatch(rule -> rule.hasText(field.value)),
          "a rule can override only a more general rule",
          "add it with --area NAME, or remove the other rule");
      edit(
          RuleFileEditor.addField(
              file.text(), ruleInThisFile(text).item(), field.key, field.value));
    }
  }

  private Optional<ProjectRule> applicableRules(@Nullable String text) {
    return applicableRules().stream()
        .filter(rule -> text != null && rule.hasText(text))
        .findFirst();
  }

  private ProjectRule ruleInThisFile(String text) {
    return file.rules().stream()
        .filter(rule -> rule.hasText(text))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.BAD_RULES,
                    "at the end of " + file.name() + ", a new rule would not be recognised",
                    "close the code block or comment that is open there"));
  }

  private ProjectRules rules() {
    return ProjectRules.in(Stream.concat(others.stream(), Stream.of(file)));
  }

  private void edit(RuleFileText text) {
    file = RuleFile.of(project, path, text);
  }
}
