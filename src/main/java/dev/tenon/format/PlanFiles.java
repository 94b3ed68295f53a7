package dev.tenon.format;

import static java.util.Objects.requireNonNull;

import dev.tenon.model.PathSet;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The files of one plan in one version, with the edits that a format has made to them. Nothing is
 * saved here. Whatever a format reads through {@link #find} counts as part of the plan, and is
 * committed with it; what it only consults, through {@link #peek}, does not.
 */
public final class PlanFiles {
  /**
   * Where a plan lies.
   *
   * @param entry the file or folder that names it
   * @param root the project's root
   * @param part which plan of a file that holds several; empty for any other
   * @param names gives a path as messages show it
   */
  public record Location(Path entry, Path root, String part, Function<Path, String> names) {
    /** The part that a file has when it begins to hold several plans, and that needs no naming. */
    public static final String MAIN_PART = "master";

    /** What follows the path in the plan's name. */
    public String suffix() {
      return part.isEmpty() || part.equals(MAIN_PART) ? "" : ":" + part;
    }
  }

  private final Location location;
  private final PlanFileSource planFileSource;
  private final PlanFileSource checkout;
  private final Map<Path, Optional<byte[]>> stored = new LinkedHashMap<>();
  private final Map<Path, List<Path>> listings = new HashMap<>();
  private final Map<Path, TextFile> texts = new HashMap<>();
  private final Set<Path> edited = new LinkedHashSet<>();

  public PlanFiles(Location location, PlanFileSource planFileSource, PlanFileSource checkout) {
    this.location = location;
    this.planFileSource = planFileSource;
    this.checkout = checkout;
  }

  public Location location() {
    return location;
  }

  public Path entry() {
    return location.entry;
  }

  /** Whether the entry's path ends as the pattern says, such as {@code specs/[^/]+/tasks.md}. */
  public boolean liesAt(String pattern) {
    return entry().toString().replace(File.separatorChar, '/').matches("(?is).*/" + pattern);
  }

  /** A path from the entry's folder. Empty if it would lead out of that folder. */
  public Optional<Path> beside(String path) {
    return Optional.of(path)
        .filter(
            written -> PathSet.staysInside(written) && written.equals(Strings.printable(written)))
        .map(written -> entry().resolveSibling(written.replace('\\', '/')).normalize());
  }

  public String name(Path file) {
    return location.names.apply(file);
  }

  public Optional<String> find(Path file) {
    if (!texts.containsKey(file)) {
      stored
          .computeIfAbsent(file, planFileSource::bytes)
          .ifPresent(bytes -> texts.put(file, TextFile.decode(bytes, name(file))));
    }
    return Optional.ofNullable(texts.get(file)).map(TextFile::content);
  }

  public String text(Path file) {
    return find(file)
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NOT_FOUND,
                    name(file) + " does not exist",
                    "give the path of a plan"));
  }

  /** The entry's text. */
  public String text() {
    return text(entry());
  }

  public List<Path> list(Path folder) {
    var files = new TreeSet<>(listings.computeIfAbsent(folder, planFileSource::list));
    edited.stream().filter(file -> folder.equals(file.getParent())).forEach(files::add);
    return List.copyOf(files);
  }

  /** A setting or document that the plan refers to, always as the checkout has it. */
  public Optional<String> peek(Path file) {
    return checkout.bytes(file).map(bytes -> TextFile.decode(bytes, name(file)).content());
  }

  public void write(Path file, String content) {
    if (!find(file).equals(Optional.of(content))) {
      texts.put(file, texts.getOrDefault(file, TextFile.of("")).with(content));
      edited.add(file);
    }
  }

  /**
   * Cleans what edits have added. A file that needed cleaning before is left as its user has it.
   */
  public void cleanEdits(UnaryOperator<String> clean) {
    for (Path file : List.copyOf(edited)) {
      String cleaned = clean.apply(text(file));
      if (!cleaned.equals(text(file))) {
        String before =
            stored
                .getOrDefault(file, Optional.empty())
                .map(bytes -> TextFile.decode(bytes, name(file)).content())
                .orElse("");
        if (clean.apply(before).equals(before)) {
          write(file, cleaned);
        }
      }
    }
  }

  /** The files that were asked for, whether or not they exist. */
  public Set<Path> asked() {
    return Collections.unmodifiableSet(stored.keySet());
  }

  /** The files that were read or written, as they should be stored. */
  public Map<Path, byte[]> contents() {
    var contents = new LinkedHashMap<Path, byte[]>();
    stored.forEach((file, bytes) -> bytes.ifPresent(content -> contents.put(file, content)));
    contents.putAll(changes());
    return contents;
  }

  /** The files that edits have changed, each in the encoding that it had. */
  public Map<Path, byte[]> changes() {
    var changes = new LinkedHashMap<Path, byte[]>();
    edited.forEach(file -> changes.put(file, requireNonNull(texts.get(file)).encode(name(file))));
    return changes;
  }

  /** Whether the version still holds what was read from it. */
  public boolean isCurrent() {
    return listings.entrySet().stream()
            .allMatch(folder -> planFileSource.list(folder.getKey()).equals(folder.getValue()))
        && stored.entrySet().stream()
            .allMatch(
                file ->
                    Arrays.equals(
                        planFileSource.bytes(file.getKey()).orElse(null),
                        file.getValue().orElse(null)));
  }
}
