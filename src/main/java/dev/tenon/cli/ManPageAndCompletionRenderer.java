package dev.tenon.cli;

import com.samskivert.mustache.Mustache;
import dev.tenon.system.FileOperations;
import java.nio.file.Path;

/**
 * Renders the {@link CliCommandMetadata} as a man page, a documentation page and shell completions.
 */
public final class ManPageAndCompletionRenderer {
  private ManPageAndCompletionRenderer() {}

  /** Writes the man page and the completions into a release's {@code share} folder. */
  public static void main(String[] arguments) {
    Path share = Path.of(arguments[0]);
    FileOperations.write(share.resolve("man/man1/tenon.1"), manPage());
    FileOperations.write(
        share.resolve("bash-completion/completions/tenon"),
        completion(CompletionCommand.Shell.BASH));
    FileOperations.write(
        share.resolve("zsh/site-functions/_tenon"), completion(CompletionCommand.Shell.ZSH));
    FileOperations.write(
        share.resolve("fish/vendor_completions.d/tenon.fish"),
        completion(CompletionCommand.Shell.FISH));
  }

  static String commandsPage() {
    return render("commands.md", text -> text.replace("|", "\\|"));
  }

  static String manPage() {
    return render(
        "tenon.1",
        text ->
            text.replace("\\", "\\e")
                .replace("-", "\\-")
                .replace("'", "\\(aq")
                .replace("\"", "\\(dq")
                .replace("…", "...")
                .replaceAll("`([^`]*)`", "\\\\fB$1\\\\fR")
                .replaceFirst("^\\.", "\\\\&."));
  }

  /**
   * Renders a completion script. Values are escaped for the single quotes that the templates use.
   */
  static String completion(CompletionCommand.Shell shell) {
    return switch (shell) {
      case BASH -> render("tenon.bash", text -> text.replace("'", "'\\''"));
      case ZSH ->
          render(
              "tenon.zsh",
              text -> text.replaceAll("[\\[\\]:\\\\]", "\\\\$0").replace("'", "'\\''"));
      case FISH -> render("tenon.fish", text -> text.replace("\\", "\\\\").replace("'", "\\'"));
    };
  }

  private static String render(String template, Mustache.Escaper escaper) {
    return Mustache.compiler()
        .withEscaper(escaper)
        .emptyStringIsFalse(true)
        .compile(FileOperations.readResource("manual/" + template + ".mustache"))
        .execute(CliCommandMetadata.read());
  }
}
