package dev.tenon.document;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import java.util.List;

/**
 * A Markdown copy of the source documents that an agent could not read in its worktree: those from
 * outside the project, and those in binary formats. The documents may be private, so the copy is
 * stored in a folder that git ignores.
 */
public record SourceDocumentCopy(Project project, String name) {
  public String path() {
    return NativePlanFormat.SOURCE_COPIES + name + ".md";
  }

  public void save(List<SourceDocument> sources) {
    List<SourceDocument> unreadable =
        sources.stream()
            .filter(
                source ->
                    source.path() == null
                        || source.path().matches("(?i).*\\.(?:pdf|doc[xm]|ppt[xm])"))
            .toList();
    if (!unreadable.isEmpty()) {
      var unused = project.localFolder();
      FileOperations.write(
          project.requireInsideCheckout(project.root().resolve(path())),
          project
                  .environment()
                  .secrets()
                  .replaceWithVariables(SourceDocumentFormatter.joinTexts(unreadable))
              + "\n");
    }
  }
}
