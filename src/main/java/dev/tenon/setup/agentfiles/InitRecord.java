package dev.tenon.setup.agentfiles;

import static java.util.Objects.requireNonNull;

import dev.tenon.system.FormatVersion;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlEdit;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * What {@code init} has done in a project, so that it repeats nothing and takes back only its own.
 */
public final class InitRecord {
  /** A list of the file. */
  public enum Kind {
    /** Those that were connected. Some share files, which go with the last of them. */
    AGENTS,
    /** Files that were not there before. */
    CREATED,
    /** JSON files that had no key for servers before. */
    SECTIONS,
    /** Each is a file, a server's name and a digest of its entry. */
    SERVERS,
    /** Other tools' files that have been taken over. */
    ADOPTED,
    /** Server commands that were written to the config. A scenario file's own comes before them. */
    DETECTED,
    /** Offers that were turned down, and are not made again. */
    DECLINED;

    private String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static final String FILE = ".tenon/init.yaml";

  private final PendingFileEdits edits;
  private final Optional<String> stored;
  private final Map<Kind, Set<String>> lists = new EnumMap<>(Kind.class);

  /** Made before any other edit, it is also written first. */
  public InitRecord(PendingFileEdits edits) {
    this.edits = edits;
    this.stored = edits.read(FILE);
    Yaml yaml = Yaml.parse(stored.orElse(""), edits.shown(FILE), 1);
    for (Kind kind : Kind.values()) {
      lists.put(kind, new TreeSet<>(yaml.strings(kind.key())));
    }
  }

  public boolean exists() {
    return stored.isPresent();
  }

  /** The list itself, to read and to change. */
  public Set<String> of(Kind kind) {
    return requireNonNull(lists.get(kind));
  }

  public void save() {
    String name = edits.shown(FILE);
    String text =
        stored.orElse(
            "# What `tenon init` did here. `tenon init --remove` goes by it.\ntenon: "
                + FormatVersion.CURRENT
                + "\n");
    for (Kind kind : Kind.values()) {
      text =
          of(kind).isEmpty()
              ? YamlEdit.remove(text, name, List.of(kind.key()))
              : YamlEdit.set(text, name, List.of(kind.key()), List.copyOf(of(kind)));
    }
    edits.write(FILE, text);
  }
}
