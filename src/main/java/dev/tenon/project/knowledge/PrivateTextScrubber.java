package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Removes from a text what must not be committed: secrets, and the paths of this machine. */
final class PrivateTextScrubber {
  private static final List<Pattern> SECRETS =
      Stream.of(
              "(?i)((?:passw(?:or)?d|secret|token|key|credentials?)[\"']?\\s?[=:]\\s?[\"']?)(?=[^\\s\"'`]{0,64}\\d)[^\\s\"'`]{6,}",
              "(?i)((?:passw(?:or)?d|secret|token|api.?key)=[\"']?)[^\\s\"'`]+",
              "(\\b(?:Bearer|Basic) )[\\w.~+/=-]{16,}",
              "(://)[^\\s/@]+(?=@)",
              "()\\b(?:sk-|[sr]k_live_|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|AKIA|AIza|eyJ)[\\w.-]{12,}",
              "()\\b(?=[A-Za-z0-9+]{0,31}\\d)[A-Za-z0-9+]{32,}=*")
          .map(Pattern::compile)
          .toList();
  private static final Pattern ABSOLUTE =
      Pattern.compile(
          "(?<![\\w.…~/<*})\\]-])(?:file://)?(/[\\w.-]+|[A-Z]:)(?:[/\\\\][^\\s/\\\\'\"`:()]+)*[/\\\\]([^\\s/\\\\'\"`:()]+)");
  // This is long enough for a lesson's field, and for the rest of a secret that begins inside it.
  private static final int LONGEST = 2000;

  private final Project project;
  private final Pattern root;

  PrivateTextScrubber(Project project) {
    this.project = project;
    String inside =
        "/[^/\\s]+-[0-9a-f]{8}/"
            + Pattern.quote(project.findRepository().isPresent() ? project.prefix() : "");
    this.root =
        Pattern.compile(
            "(?:file://)?(?:"
                + Pattern.quote(project.worktreeHome(project.config()).toString())
                + inside
                + "|"
                + Pattern.quote(project.file("local").toString())
                + inside
                + "|"
                + Pattern.quote(project.root() + "/")
                + ")");
  }

  String scrubToLine(String text) {
    String clean =
        Strings.head(
            Strings.oneLine(project.environment().secrets().replaceWithVariables(text)), LONGEST);
    clean = root.matcher(clean).replaceAll("");
    Path home = project.environment().home();
    if (home.getNameCount() > 0) {
      clean = clean.replaceAll(Pattern.quote(home.toString()) + "(?![\\w-])", "~");
    }
    // A URL path such as /api/users is kept, because it does not start with a local folder.
    clean =
        ABSOLUTE
            .matcher(clean)
            .replaceAll(
                path ->
                    Matcher.quoteReplacement(
                        path.group(1).endsWith(":") || Files.isDirectory(Path.of(path.group(1)))
                            ? "…/" + path.group(2)
                            : path.group()));
    for (Pattern secret : SECRETS) {
      clean = secret.matcher(clean).replaceAll("$1[hidden]");
    }
    return clean;
  }
}
