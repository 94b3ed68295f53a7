package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.project.ProjectFiles;
import dev.tenon.system.Strings;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Recognises the copies of other tools' files that {@code init} of version 0.1 put into {@code
 * .tenon}. Tenon now reads the originals, so it must ignore a copied rule that the original still
 * has or has since dropped.
 */
final class LegacyImportedFileCopies {
  private static final String RECORD = ".tenon/init.yaml";

  private final Project project;
  private final List<String> sources;

  LegacyImportedFileCopies(Project project) {
    this.project = project;
    this.sources = project.settings(project.root().resolve(RECORD)).strings("adopted");
  }

  /**
   * Returns the text that a file had when it was copied, if it was copied and git has that version.
   */
  private Optional<String> textWhenCopied(String source) {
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
        .map(text -> ForeignRulesOrDescription.body(text.replace("\r\n", "\n")));
  }

  /**
   * Empties the lines of a text of Tenon's that are a copy of one of these files, as it is or was.
   */
  String removeFrom(String own, List<ForeignRulesOrDescription> originals) {
    return originals.stream()
        .flatMap(one -> Stream.concat(Stream.of(one.text()), textWhenCopied(one.path()).stream()))
        .map(String::strip)
        .sorted(Comparator.comparingInt(String::length).reversed())
        .reduce(
            own,
            (rest, copy) ->
                rest.replace("\r\n", "\n")
                    .replaceAll(
                        "(?m)^" + Pattern.quote(copy) + "$", copy.replaceAll("[^\\n]", "")));
  }

  /** Whether a lesson of Tenon's is only a copy of this patch, as the patch is or was. */
  boolean isCopy(Lesson own, ForeignRulesOrDescription patch) {
    // A patch without a heading got its name as one.
    String name = ProjectFiles.stem(patch.path());
    if (!sources.contains(patch.path())
        || !(patch.text().contains(own.title()) || own.title().equals(name))) {
      return false;
    }
    String copy =
        ForeignRulesOrDescription.body(
                project.read(own.stored().get(0)).content().replace("\r\n", "\n"))
            .strip();
    Predicate<String> isSame =
        text -> copy.equals(text.strip()) || copy.equals("# " + name + "\n\n" + text.strip());
    return isSame.test(patch.text()) || textWhenCopied(patch.path()).filter(isSame).isPresent();
  }

  /**
   * Returns the keys of the rules that were copied from these files and that the files no longer
   * have.
   */
  Set<String> withdrawnRules(List<ForeignRulesOrDescription> originals) {
    Set<String> withdrawn =
        originals.stream()
            .flatMap(original -> textWhenCopied(original.path()).stream())
            .flatMap(LegacyImportedFileCopies::keys)
            .collect(Collectors.toCollection(HashSet::new));
    if (!withdrawn.isEmpty()) {
      originals.stream()
          .map(ForeignRulesOrDescription::text)
          .flatMap(LegacyImportedFileCopies::keys)
          .forEach(withdrawn::remove);
    }
    return withdrawn;
  }

  private static Stream<String> keys(String text) {
    return new ForeignRuleReader(text).rules().stream().flatMap(ForeignRuleReader.Found::keys);
  }
}
