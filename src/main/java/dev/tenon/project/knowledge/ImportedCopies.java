package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.system.Strings;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Recognises the copies of other tools' files that {@code init} of version 0.1 put into {@code
 * .tenon}. Tenon now reads the originals, so it must ignore a copied rule that the original still
 * has or has since dropped.
 */
final class ImportedCopies {
  private static final String RECORD = ".tenon/init.yaml";

  private final Project project;
  private final List<String> sources;

  ImportedCopies(Project project) {
    this.project = project;
    this.sources = project.settings(project.root().resolve(RECORD)).strings("adopted");
  }

  /**
   * Returns the text that a file had when it was copied, if it was copied and git has that version.
   */
  Optional<String> textWhenCopied(String source) {
    return project
        .findRepository()
        .filter(unused -> sources.contains(source))
        .flatMap(
            repository -> {
              // The last line names the commit that first listed the source.
              String first =
                  Strings.lastLine(
                      repository
                          .git()
                          .find(
                              "log",
                              "--no-show-signature",
                              "--format=%H",
                              "-S" + source,
                              "--",
                              ":(literal)" + project.prefix() + RECORD)
                          .orElse(""));
              return repository
                  .git()
                  .find(
                      "cat-file",
                      "blob",
                      (first.isBlank() ? "HEAD" : first) + ":" + project.prefix() + source);
            })
        .map(text -> ForeignKnowledge.body(text.replace("\r\n", "\n")));
  }

  /**
   * Returns the keys of the rules that were copied from these files and that the files no longer
   * have.
   */
  Set<String> withdrawnRules(List<ForeignKnowledge> originals) {
    Set<String> withdrawn =
        originals.stream()
            .flatMap(original -> textWhenCopied(original.path()).stream())
            .flatMap(ImportedCopies::keys)
            .collect(Collectors.toCollection(HashSet::new));
    if (!withdrawn.isEmpty()) {
      originals.stream()
          .map(ForeignKnowledge::text)
          .flatMap(ImportedCopies::keys)
          .forEach(withdrawn::remove);
    }
    return withdrawn;
  }

  private static Stream<String> keys(String text) {
    return new ForeignRuleReader(text).rules().stream().flatMap(ForeignRuleReader.Found::keys);
  }
}
