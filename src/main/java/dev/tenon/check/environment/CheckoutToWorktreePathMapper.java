package dev.tenon.check.environment;

import dev.tenon.system.FileOperations;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Translates paths in the user's checkouts to the corresponding paths in one worktree.
 *
 * @param checkouts the real paths of the repository's checkouts
 * @param shared the folders in the checkouts that hold tools or caches, and none of the project's
 *     code
 */
record CheckoutToWorktreePathMapper(List<Path> checkouts, List<Path> shared, Path worktree) {
  private static final String REST = "(?:[/\\\\][^\\s:;,\"'`()]*)?(?![^\\s:;,\"'`()&|])";
  // A path starts a word or follows an option such as `-I`. The `/app` in
  // `http://app` is not a path.
  private static final String START = "(?:(?<![\\w.~}-])(?<!:/)|(?<=(?:^|\\s)-[A-Za-z]))";

  /**
   * Returns the corresponding path in the worktree, if the given path leads into a checkout.
   * Symbolic links are followed.
   */
  Optional<Path> toWorktreePath(Path path) {
    Path real = FileOperations.realPath(path);
    if (real.startsWith(worktree) || shared.stream().anyMatch(real::startsWith)) {
      return Optional.empty();
    }
    return checkouts.stream()
        .filter(real::startsWith)
        .max(Comparator.comparing(Path::getNameCount))
        .map(checkout -> worktree.resolve(checkout.relativize(real)));
  }

  /** Returns a translator that also translates paths in these shared folders. */
  CheckoutToWorktreePathMapper withoutShared(List<Path> folders) {
    return new CheckoutToWorktreePathMapper(
        checkouts, shared.stream().filter(folder -> !folders.contains(folder)).toList(), worktree);
  }

  /**
   * Translates a variable's value, which may be a path, a list of paths or a text with paths in it.
   */
  String translateValue(String value) {
    return entries(value)
        .map(
            entry ->
                absolute(entry)
                    .filter(Files::exists)
                    .map(path -> toWorktreePath(path).map(Path::toString).orElse(entry))
                    .orElseGet(() -> translateText(entry)))
        .collect(Collectors.joining(File.pathSeparator));
  }

  String translateText(String text) {
    if (!text.contains("/") && !text.contains(File.separator)) {
      return text;
    }
    return pathPattern()
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    absolute(found.group())
                        .flatMap(this::toWorktreePath)
                        .map(path -> path + (found.group().endsWith("/") ? "/" : ""))
                        .orElse(found.group())));
  }

  /** Returns the paths in the text that lead into a checkout. */
  Stream<Path> findCheckoutPaths(String text) {
    return pathPattern()
        .matcher(text)
        .results()
        .flatMap(found -> absolute(found.group()).stream())
        .filter(path -> toWorktreePath(path).isPresent());
  }

  static Stream<String> entries(String value) {
    return Stream.of(value.split(File.pathSeparator, -1));
  }

  static Optional<Path> absolute(String text) {
    return FileOperations.tryResolve(Path.of(""), text).filter(Path::isAbsolute);
  }

  // Any absolute path matches, since it may lead into a checkout through a
  // link, like /tmp on macOS.
  private Pattern pathPattern() {
    return Pattern.compile(
        checkouts.stream()
            .map(Path::toString)
            .sorted(Comparator.reverseOrder())
            .map(Pattern::quote)
            .collect(Collectors.joining("|", START + "(?:", "|/[\\w.-]+)" + REST)));
  }
}
