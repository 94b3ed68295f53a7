package dev.tenon.workflow.sources;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.model.PlanProblem;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.system.EnumNames;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.LineDiff;
import dev.tenon.text.Yaml;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A derived document whose sources have changed since it was written.
 *
 * @param command the command that renews the document
 */
public record StaleDocument(
    MarkdownDocument document,
    PipelineDocumentKind kind,
    List<ChangedSource> sources,
    String command) {
  /**
   * One source that has changed.
   *
   * @param before what it said, or "" if it is new, or null if that version cannot be found
   */
  public record ChangedSource(String path, @Nullable String before, String now) {
    /** Returns the ids of the requirements that were reworded, added or removed. */
    public List<String> changedIds() {
      return before == null || before.isEmpty()
          ? List.of()
          : RequirementWordingComparer.changedIds(
              SpecRequirementParser.readRequirements(before, path),
              SpecRequirementParser.readRequirements(now, path));
    }

    /**
     * Whether it is a decision of {@code tenon change}, rather than a constraint that was reworded.
     */
    boolean isNewDecision() {
      return SourceVersionStore.isDecision(path) && "".equals(before);
    }

    private String diff() {
      return before == null
          ? path + " has changed, and now says:\n" + now.strip() + "\n"
          : LineDiff.of(path, before.strip(), now.strip());
    }
  }

  /** Returns the changes of all sources, as a unified diff. */
  public String diff() {
    return Strings.printable(sources.stream().map(ChangedSource::diff).collect(joining()))
        .stripTrailing();
  }

  /** Says which sources have changed. */
  public String cause() {
    List<String> names = sources.stream().map(this::describe).toList();
    return Strings.list(names)
        + (names.size() == 1 ? " has" : " have")
        + (sources.stream().allMatch(ChangedSource::isNewDecision) ? " been made" : " changed")
        + " since this "
        + EnumNames.lowerCaseName(kind)
        + " was written";
  }

  private String describe(ChangedSource source) {
    if (SourceVersionStore.isDecision(source.path)) {
      return (source.isNewDecision() ? "the decision \"" : "the constraint \"")
          + Strings.head(source.now, 80)
          + "\"";
    }
    String name =
        ParentBacklogEntryRef.of(source.path)
            .map(entry -> "the entry " + entry.id() + " of " + nameOf(entry.path()))
            .orElseGet(() -> nameOf(source.path));
    List<String> ids = source.changedIds();
    return name
        + ("".equals(source.before)
            ? " (new)"
            : ids.isEmpty() ? "" : " (" + Strings.list(ids) + ")");
  }

  private String nameOf(String path) {
    Path file = document.project().root().resolve(path);
    Path folder = FileOperations.parent(document.path());
    return file.startsWith(folder)
        ? FileOperations.relative(folder, file)
        : document.project().displayPath(file);
  }

  /** Returns the command by which the user says that the document still holds. */
  public String acceptCommand() {
    return "tenon check --accept " + SafeNames.shellQuote(document.name());
  }

  public String remedy() {
    return "update it with `"
        + command
        + "`, or run `"
        + acceptCommand()
        + "` if it is still correct";
  }

  /** Returns the cause and the remedy, for a command that goes on regardless. */
  public String warning() {
    return "warning: " + document.name() + " is out of date: " + cause() + "; " + remedy() + ".";
  }

  public PlanProblem problem() {
    Yaml front = document.frontMatter();
    return PlanProblem.warning(
        front.line(front.has("made-from") ? "made-from" : "contract"),
        ErrorCode.OUTDATED,
        sources.stream().flatMap(source -> source.changedIds().stream()).distinct().toList(),
        cause(),
        remedy());
  }

  public Json json() {
    return new Json()
        .put("file", document.name())
        .put("kind", EnumNames.lowerCaseName(kind))
        .put(
            "sources",
            sources.stream()
                .map(source -> document.project().displayPathFromRoot(source.path))
                .toList())
        .put("message", cause())
        .put("renew", command)
        .put("accept", acceptCommand());
  }
}
