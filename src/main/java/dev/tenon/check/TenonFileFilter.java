package dev.tenon.check;

import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Matches the git paths of Tenon's own files, as opposed to the project's code. A change to such a
 * file, such as a tick in the plan, is no reason to run a command again. A script under {@code
 * .tenon} counts as code.
 *
 * @param plan matches the files of the plan, which may be outside {@code .tenon}
 */
public record TenonFileFilter(Predicate<String> plan) implements Predicate<String> {
  private static final Pattern DOCUMENT =
      Pattern.compile("\\.(?:md|ya?ml|json|html|txt|png|gitignore)$");

  @Override
  public boolean test(String path) {
    return (path.startsWith(".tenon/") || path.contains("/.tenon/") || plan.test(path))
        && DOCUMENT.matcher(path).find();
  }
}
