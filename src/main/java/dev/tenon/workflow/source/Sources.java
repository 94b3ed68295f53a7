package dev.tenon.workflow.source;

import dev.tenon.os.Conflicts;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Lines;
import dev.tenon.os.Text;
import dev.tenon.project.Project;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;

/** Reads what {@code --from} names. */
public final class Sources {
  private Sources() {}

  /** {@code -} is standard input. */
  public static List<Source> read(
      Project project, List<String> arguments, InputStream standardInput) {
    return arguments.stream().map(argument -> one(project, argument, standardInput)).toList();
  }

  private static Source one(Project project, String argument, InputStream standardInput) {
    if (argument.equals("-")) {
      return checked(
          new Source("standard input", null, Text.read(standardInput, "standard input").content()),
          "standard input");
    }
    Path file = Disk.real(project.directory().resolve(argument));
    String path = file.startsWith(project.root()) ? Disk.relative(project.root(), file) : null;
    return checked(
        new Source(String.valueOf(file.getFileName()), path, Text.read(file, argument).content()),
        argument);
  }

  private static Source checked(Source source, String shown) {
    if (source.text().isBlank()) {
      throw new InputException(
          "empty-source", shown + " is empty", "give a document that says what to build");
    }
    if (source.text().startsWith("%PDF-") || source.text().startsWith("{\\rtf")) {
      throw new InputException(
          "not-text", shown, 1, "this is not a Markdown or text file", "export it as text first");
    }
    // A document about git may show markers in a code block.
    var lines = new Lines(source.text(), shown);
    var code = new BitSet();
    for (int line = 0; line < lines.count(); line++) {
      code.set(
          line,
          (line > 0 && code.get(line - 1)) != lines.get(line).stripLeading().startsWith("```"));
    }
    Conflicts.refuse(lines, shown, line -> !code.get(line));
    return source;
  }
}
