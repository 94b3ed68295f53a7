package dev.tenon.run.landing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Repository;
import dev.tenon.system.BoundedLineReader;
import dev.tenon.text.TextFile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the lines that were added between two commits or trees. */
final class AddedLineFinder {
  private static final Pattern HUNK = Pattern.compile("@@ -\\S+ \\+(\\d+)(?:,(\\d+))? @@");
  private static final int BINARY_PROBE = 8000;
  private static final int MOST_IN_BATCH = 20_000;
  private static final int LONGEST_BATCH = 1 << 20;

  /** A changed file, with git paths. {@code oldPath} differs from {@code path} after a rename. */
  record ChangedFile(String oldPath, String path, GitTreeEntry before, GitTreeEntry after) {}

  /** A line of a file, or a piece of a very long line. Line numbers start at 1. */
  record Line(int number, String text, boolean added) {}

  private final Repository repository;

  AddedLineFinder(Repository repository) {
    this.repository = repository;
  }

  /** Returns the regular files that are new or changed. */
  List<ChangedFile> files(String from, String to) {
    Iterator<String> fields =
        repository.git().run("diff-tree", "-r", "-z", "-M", "--raw", from, to).fields().iterator();
    var files = new ArrayList<ChangedFile>();
    while (fields.hasNext()) {
      String[] raw = fields.next().substring(1).split(" ", -1);
      String old = fields.next();
      files.add(
          new ChangedFile(
              old,
              raw[4].startsWith("R") ? fields.next() : old,
              new GitTreeEntry(raw[0], raw[2]),
              new GitTreeEntry(raw[1], raw[3])));
    }
    files.removeIf(file -> !file.after.isFile());
    return files;
  }

  /** Passes a file's lines to the consumer in batches. A binary file has no lines. */
  void read(ChangedFile file, Consumer<List<Line>> consumer) {
    Optional<byte[]> small = repository.gitObjects().smallBlob(file.after);
    if (small.isEmpty()) {
      readLarge(file, consumer);
      return;
    }
    List<String> lines =
        Stream.of(text(small.get()).split("\r?\n", -1))
            .collect(Collectors.toCollection(ArrayList::new));
    if (lines.get(lines.size() - 1).isEmpty()) {
      lines.remove(lines.size() - 1);
    }
    if (!lines.isEmpty()) {
      IntPredicate added = added(file);
      consumer.accept(
          IntStream.rangeClosed(1, lines.size())
              .mapToObj(number -> new Line(number, lines.get(number - 1), added.test(number)))
              .toList());
    }
  }

  private void readLarge(ChangedFile file, Consumer<List<Line>> consumer) {
    if (repository
        .gitObjects()
        .readBlob(file.after, blob -> isBinary(new String(blob.readNBytes(BINARY_PROBE), UTF_8)))) {
      return;
    }
    IntPredicate added = added(file);
    var batch = new ArrayList<Line>();
    var length = new AtomicInteger();
    var unused =
        repository
            .gitObjects()
            .readBlob(
                file.after,
                blob ->
                    BoundedLineReader.read(
                        blob,
                        piece -> {
                          String text = piece.text();
                          batch.add(
                              new Line(
                                  piece.number(),
                                  text.endsWith("\r") ? text.substring(0, text.length() - 1) : text,
                                  added.test(piece.number())));
                          if (length.addAndGet(text.length()) > LONGEST_BATCH
                              || batch.size() == MOST_IN_BATCH) {
                            consumer.accept(batch);
                            batch.clear();
                            length.set(0);
                          }
                        }));
    consumer.accept(batch);
  }

  /**
   * Returns a test for whether a line number is that of an added line. It compares blobs, so that
   * no git attribute can make a text file look binary.
   */
  private IntPredicate added(ChangedFile file) {
    if (!file.before.isFile()) {
      return number -> true;
    }
    var added = new BitSet();
    var unused =
        repository
            .git()
            .read(
                patch ->
                    BoundedLineReader.read(
                        patch,
                        piece -> {
                          Matcher hunk = HUNK.matcher(piece.text());
                          if (piece.startsLine() && hunk.lookingAt()) {
                            int start = Integer.parseInt(hunk.group(1));
                            added.set(
                                start,
                                start + Integer.parseInt(requireNonNullElse(hunk.group(2), "1")));
                          }
                        }),
                "diff",
                "-U0",
                "--inter-hunk-context=0",
                "--text",
                "--no-color",
                "--no-ext-diff",
                "--no-textconv",
                "--ignore-cr-at-eol",
                file.before.object(),
                file.after.object());
    return added::get;
  }

  /** Decodes a file, and returns "" for a binary file. */
  private static String text(byte[] bytes) {
    String content = TextFile.decodeLeniently(bytes);
    return isBinary(content) ? "" : content;
  }

  private static boolean isBinary(String content) {
    return content.lastIndexOf('\0', BINARY_PROBE) >= 0;
  }
}
