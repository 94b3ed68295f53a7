package dev.tenon.discovery.thinking;

import dev.tenon.discovery.idea.StoredIdea;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.PipelineStepOrder;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/**
 * The subject of a brainstorm or critique, as it was when the flow began.
 *
 * @param file the absolute path of the document that is refined, which may not exist yet
 * @param name the name of its feature or idea, or ""
 * @param context the text of related documents
 */
@StoredAs("Subject")
public record BrainstormCritiqueSubject(
    Kind kind, String name, String file, String text, String context) {
  @StoredAs("Kind")
  enum Kind {
    CONCEPT,
    FEATURE,
    PAGE,
    IDEA,
    FILE,
    NOTE,
    TEXT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Path path() {
    return Path.of(file);
  }

  /** Returns an id that is the same in every clone, so that committed records can refer to it. */
  String id(Project project) {
    return path().startsWith(project.root())
        ? FileOperations.relative(project.root(), path())
        : kind + " " + FileOperations.parent(path()).getFileName() + "/" + path().getFileName();
  }

  /**
   * Returns whose decisions concern the subject. A loose file, note or text is no part of the
   * product.
   */
  Optional<DecisionScope> decisionScope(Project project) {
    return switch (kind) {
      case CONCEPT -> Optional.of(DecisionScope.PRODUCT);
      case FEATURE, PAGE ->
          Optional.of(name).filter(any -> !name.isEmpty()).map(DecisionScope::ofFeature);
      case IDEA ->
          Optional.of(name)
              .filter(any -> path().startsWith(project.file("ideas")))
              .map(idea -> StoredIdea.read(project, idea).decisionScope());
      case FILE, NOTE, TEXT -> Optional.empty();
    };
  }

  String title(Project project) {
    String title = new MarkdownDocument(project, path(), text).title();
    return !title.isEmpty()
        ? title
        : !name.isEmpty()
            ? name
            : String.valueOf(path().getFileName()).replaceFirst("\\.\\w+$", "");
  }

  String nextCommand(Project project, BrainstormCritiqueMode mode, PipelineStepOrder steps) {
    String shown = SafeNames.shellQuote(project.displayPath(path()));
    boolean feature = kind != Kind.IDEA && !name.isEmpty();
    if (feature && path().endsWith("contract.md")) {
      return "tenon spec " + name;
    } else if (mode == BrainstormCritiqueMode.BRAINSTORM) {
      return steps.commandAfter("brainstorm") + " " + shown;
    } else if (feature) {
      String writer =
          path().endsWith("idea.md") ? "idea" : path().endsWith("spec.md") ? "spec" : "design";
      return steps.commandAfter(writer) + " " + name;
    }
    return kind == Kind.CONCEPT
        ? "tenon backlog"
        : kind == Kind.IDEA ? "tenon idea graduate " + name : "tenon spec --from " + shown;
  }
}
