package dev.tenon.setup.rules;

import dev.tenon.format.RuleFileEditor;
import dev.tenon.format.RuleFileParser;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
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
  record Extra(String key, String value) {}

  /** A rule that was not added, and the existing rule that says the same. */
  public record Duplicate(String text, ProjectRule of) {}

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
    String name = project.shown(path);
    String stem = path.getFileName().toString().replaceFirst("\\.md$", "");
    this.stored =
        Files.exists(path)
            ? project.read(path)
            : TextFile.of(
                "---\ntenon: "
                    + FormatVersion.CURRENT
                    + "\n---\n# "
                    + (path.equals(project.file(ProjectRules.PROJECT)) ? "Rules" : "Rules: " + stem)
                    + "\n");
    this.others =
        ProjectRules.of(project).files().stream()
            .filter(other -> !other.path().equals(path))
            .toList();
    this.file = RuleFile.of(project, path, new RuleFileParser(stored.content(), name));
    this.newPaths = paths.stream().filter(one -> !file.paths().contains(one)).toList();
    if (!newPaths.isEmpty()) {
      edit(RuleFileEditor.addPaths(file.text(), newPaths));
    }
  }

  /**
   * Returns the rules that apply everywhere that this file applies, with this file's rules first.
   */
  List<ProjectRule> reaching() {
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

  /** Returns the texts that do not repeat each other or a rule from {@link #reaching()}. */
  List<String> unknown(List<String> texts) {
    var seen =
        new HashSet<>(reaching().stream().map(rule -> TextSimilarity.key(rule.text())).toList());
    return texts.stream().filter(text -> seen.add(TextSimilarity.key(text))).toList();
  }

  RuleAddReport save(List<String> texts, List<Extra> fields, RuleComparison ruleComparison) {
    notes.addAll(ruleComparison.trouble());
    texts.forEach(text -> add(text, fields, ruleComparison));
    if (!file.text().content().equals(stored.content())) {
      FileOperations.write(
          project.writable(path), stored.with(file.text().content()).encode(file.name()));
    }
    RuleAreas.empty(project, newPaths)
        .forEach(
            empty ->
                notes.add(
                    "No file lies in "
                        + Strings.code(empty)
                        + " yet. Paths start at the project's root."));
    if (!file.area().isEmpty() && file.paths().isEmpty() && !added.isEmpty()) {
      notes.add(
          "This area has no paths, so it governs every file. To narrow it: tenon rules add --area "
              + file.area()
              + " --paths "
              + SafeNames.quoted(RuleAreas.guess(project, file.area()).orElse("PATH")));
    }
    return new RuleAddReport(
        rules(),
        file,
        added.stream().map(this::own).toList(),
        changed.stream().map(this::own).toList(),
        duplicates,
        notes);
  }

  private void add(String text, List<Extra> given, RuleComparison ruleComparison) {
    var fields = new ArrayList<>(given);
    Optional<ProjectRule> existing =
        reaching(text).or(() -> reaching(ruleComparison.same().get(text)));
    if (existing.isPresent()) {
      ProjectRule old = existing.get();
      List<Extra> lacking =
          fields.stream().filter(field -> !old.values(field.key).contains(field.value)).toList();
      if (lacking.isEmpty()) {
        duplicates.add(new Duplicate(text, old));
        return;
      }
      // The new fields are added to the existing rule only if it is in this file. In another file,
      // the command or pattern would apply to other paths.
      if (old.file().path().equals(path)) {
        attach(old.text(), lacking);
        changed.add(old.text());
        return;
      }
    }
    edit(RuleFileEditor.add(file.text(), text));
    added.add(own(text).text());
    reaching(ruleComparison.contrary().get(text))
        .filter(
            other -> given.stream().noneMatch(field -> field.key.equals(RuleFileParser.OVERRIDES)))
        .ifPresent(
            other -> {
              // A model's judgement alone never overrides a rule that Tenon enforces.
              if (!other.isEnforced() && file.outranks(other.file())) {
                fields.add(new Extra(RuleFileParser.OVERRIDES, other.text()));
              } else {
                notes.add(
                    "It contradicts "
                        + other.label()
                        + " ("
                        + other.place()
                        + "), which still holds. "
                        + (file.outranks(other.file())
                            ? "To lift that here, add this rule again with --overrides "
                                + RuleView.number(rules(), other)
                                + "."
                            : "Remove one of them."));
              }
            });
    attach(text, fields);
  }

  private void attach(String text, List<Extra> fields) {
    for (Extra field : fields) {
      RuleRequest.require(
          !field.key.equals(RuleFileParser.OVERRIDES)
              || others.stream()
                  .filter(file::outranks)
                  .flatMap(other -> other.rules().stream())
                  .anyMatch(rule -> rule.says(field.value)),
          "a rule overrides only a more general one",
          "add it with --area NAME, or remove the other rule");
      edit(RuleFileEditor.addField(file.text(), own(text).item(), field.key, field.value));
    }
  }

  private Optional<ProjectRule> reaching(@Nullable String text) {
    return reaching().stream().filter(rule -> text != null && rule.says(text)).findFirst();
  }

  private ProjectRule own(String text) {
    return file.rules().stream()
        .filter(rule -> rule.says(text))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.BAD_RULES,
                    "at the end of " + file.name() + ", a rule would not be read as one",
                    "close the code block or comment that is open there"));
  }

  private ProjectRules rules() {
    return ProjectRules.in(Stream.concat(others.stream(), Stream.of(file)));
  }

  private void edit(RuleFileParser text) {
    file = RuleFile.of(project, path, text);
  }
}
