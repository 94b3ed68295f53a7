package dev.tenon.setup.agentfiles;

import static java.util.Objects.requireNonNull;

import dev.tenon.system.FormatVersion;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlKeyEditor;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The file {@code .tenon/init.yaml}, which records what {@code init} has done. With it, {@code
 * init} repeats nothing and removes only what it added itself.
 */
public final class InitRecord {
  /** The lists that the file holds. */
  public enum Kind {
    /** The connected agents. A file that several share is cleaned when the last is disconnected. */
    AGENTS,
    /** The files that {@code init} created. */
    CREATED,
    /** The JSON files to which {@code init} added the key for MCP servers. */
    SECTIONS,
    /** The MCP servers that were added, each as a file path, a name and a digest of its entry. */
    SERVERS,
    /** The files of other tools that have been imported. */
    ADOPTED,
    /**
     * The app server commands that {@code init} detected and wrote to the config. A command in a
     * scenario file takes precedence over these.
     */
    DETECTED,
    /** The offers that the user declined. They are not made again. */
    DECLINED;

    private String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static final String FILE = ".tenon/init.yaml";

  private final PendingFileEdits edits;
  private final Optional<String> stored;
  private final Map<Kind, Set<String>> lists = new EnumMap<>(Kind.class);

  /**
   * Reads the record. Files are written in the order in which {@code edits} first read them, so
   * create this before any other edit to have the record written first.
   */
  public InitRecord(PendingFileEdits edits) {
    this.edits = edits;
    this.stored = edits.read(FILE);
    Yaml yaml = Yaml.parse(stored.orElse(""), edits.displayPath(FILE), 1);
    for (Kind kind : Kind.values()) {
      lists.put(kind, new TreeSet<>(yaml.strings(kind.key())));
    }
  }

  public boolean exists() {
    return stored.isPresent();
  }

  /** Returns one list. Changes to the returned set change the record. */
  public Set<String> entries(Kind kind) {
    return requireNonNull(lists.get(kind));
  }

  public void save() {
    String name = edits.displayPath(FILE);
    String text =
        stored.orElse(
            "# What `tenon init` did here. `tenon init --remove` goes by it.\ntenon: "
                + FormatVersion.CURRENT
                + "\n");
    for (Kind kind : Kind.values()) {
      text =
          entries(kind).isEmpty()
              ? YamlKeyEditor.remove(text, name, List.of(kind.key()))
              : YamlKeyEditor.set(text, name, List.of(kind.key()), List.copyOf(entries(kind)));
    }
    edits.write(FILE, text);
  }
}
