package dev.tenon.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Optional;

/** Finds or creates the file that a browser step uploads. */
public final class BrowserUploadFilePreparer {
  private BrowserUploadFilePreparer() {}

  /** Returns the reason why the step's file cannot be taken from the project in {@code root}. */
  public static Optional<String> whyMissing(BrowserStep step, Path root) {
    boolean needsFile = step.action() == BrowserStep.Action.UPLOAD && step.content() == null;
    return needsFile
            && FileOperations.tryResolve(root, step.text())
                .filter(Files::isRegularFile)
                .filter(
                    file -> FileOperations.realPath(file).startsWith(FileOperations.realPath(root)))
                .isEmpty()
        ? Optional.of(
            "the project has no file "
                + Strings.codeSpan(step.text())
                + " to upload; name one that git does not ignore, give the file's content, or upload a generated image")
        : Optional.empty();
  }

  static Path prepare(BrowserStep step, Path root, BrowserSession session) {
    whyMissing(step, root)
        .ifPresent(
            why -> {
              throw ScenarioAbortException.broken(why);
            });
    if (step.action() == BrowserStep.Action.UPLOAD && step.content() == null) {
      return FileOperations.realPath(root.resolve(step.text()));
    }
    byte[] content =
        step.content() != null ? step.content().getBytes(UTF_8) : image(step.text(), session);
    // Each file gets its own folder, because the page may still read an earlier file of this name.
    Path file =
        FileOperations.unchecked(() -> Files.createTempDirectory(session.scratch(), "upload"))
            .resolve(step.text());
    FileOperations.write(file, content);
    return file;
  }

  private static byte[] image(String name, BrowserSession session) {
    if (session.callPageScript("drawImage", name).get("base64") instanceof String encoded) {
      return Base64.getDecoder().decode(encoded);
    }
    throw ScenarioAbortException.broken("the browser could not draw the image");
  }
}
