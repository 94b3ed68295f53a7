package dev.tenon.run.landing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.git.Entry;
import dev.tenon.git.Repository;
import dev.tenon.os.InputException;
import dev.tenon.os.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The lines that one commit or tree has added to the files of another. */
final class AddedLines {
  private static final Pattern HUNK = Pattern.compile("(?md)^@@ -\\S+ \\+(\\d+)(?:,(\\d+))? @@");
  private static final int BINARY_PROBE = 8000;

  /** A changed file, by git's paths. {@code oldPath} is another if it was renamed. */
  record Changed(String oldPath, String path, Entry before, Entry after) {}

  /** A file's lines, and the numbers, from 1, of those that are new. */
  record Content(List<String> lines, Set<Integer> added) {}

  private final Repository repository;

  AddedLines(Repository repository) {
    this.repository = repository;
  }

  /** The ordinary files that are new or changed. */
  List<Changed> files(String from, String to) {
    Iterator<String> fields =
        repository.git().run("diff-tree", "-r", "-z", "-M", "--raw", from, to).fields().iterator();
    var files = new ArrayList<Changed>();
    while (fields.hasNext()) {
      String[] raw = fields.next().substring(1).split(" ", -1);
      String old = fields.next();
      files.add(
          new Changed(
              old,
              raw[4].startsWith("R") ? fields.next() : old,
              new Entry(raw[0], raw[2]),
              new Entry(raw[1], raw[3])));
    }
    files.removeIf(file -> !file.after.isFile());
    return files;
  }

  /** Blobs are compared, so that no attribute in the tree can pass a text off as binary. */
  Content read(Changed file) {
    List<String> lines =
        Stream.of(text(file).split("\r?\n", -1)).collect(Collectors.toCollection(ArrayList::new));
    if (lines.get(lines.size() - 1).isEmpty()) {
      lines.remove(lines.size() - 1);
    }
    if (!file.before.isFile() || lines.isEmpty()) {
      return new Content(
          lines, IntStream.rangeClosed(1, lines.size()).boxed().collect(Collectors.toSet()));
    }
    String patch =
        repository
            .git()
            .run(
                "diff",
                "-U0",
                "--inter-hunk-context=0",
                "--text",
                "--no-color",
                "--no-ext-diff",
                "--no-textconv",
                "--ignore-cr-at-eol",
                file.before.object(),
                file.after.object())
            .text();
    var added = new HashSet<Integer>();
    HUNK.matcher(patch)
        .results()
        .forEach(
            hunk -> {
              int start = Integer.parseInt(hunk.group(1));
              IntStream.range(
                      start, start + Integer.parseInt(requireNonNullElse(hunk.group(2), "1")))
                  .forEach(added::add);
            });
    return new Content(lines, added);
  }

  /** Empty for a binary file. */
  private String text(Changed file) {
    byte[] bytes = repository.trees().blob(file.after);
    try {
      return Text.decode(bytes, file.path).content();
    } catch (InputException unreadable) {
      String lenient = new String(bytes, UTF_8);
      return lenient.lastIndexOf('\0', BINARY_PROBE) >= 0 ? "" : lenient;
    }
  }
}
