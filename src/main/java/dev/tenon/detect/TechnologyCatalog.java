package dev.tenon.detect;

import dev.tenon.system.FileOperations;
import dev.tenon.text.Yaml;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Frameworks, databases and the like, as {@code technologies.yaml} knows them by their packages.
 */
public final class TechnologyCatalog {
  /** What a technology is in a stack, with its section of the file. */
  public enum Kind {
    LANGUAGE("Language"),
    WEB("Framework"),
    FRAMEWORK("Framework"),
    DATABASE("Database"),
    ORM("Data access"),
    INTEGRATION("Integrations"),
    TESTING("Tests"),
    LOGGING("Logging");

    private final String label;

    Kind(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  /** {@code signs} are {@code family:package}, and may end in {@code *}. */
  public record Technology(Kind kind, String name, List<String> signs) {
    boolean isShownBy(String sign) {
      return signs.stream()
          .anyMatch(
              own ->
                  own.endsWith("*")
                      ? sign.startsWith(own.substring(0, own.length() - 1))
                      : own.equals(sign));
    }
  }

  private static final Yaml FILE =
      Yaml.parse(FileOperations.resource("technologies.yaml"), "technologies.yaml", 1);
  private static final List<Technology> ALL = load();

  private TechnologyCatalog() {}

  private static List<Technology> load() {
    var all = new ArrayList<Technology>();
    for (Kind kind : Kind.values()) {
      Yaml section = FILE.section(kind.name().toLowerCase(Locale.ROOT));
      section
          .keys()
          .forEach(
              name ->
                  all.add(
                      new Technology(
                          kind, name, List.of(section.string(name).orElseThrow().split(" ")))));
    }
    return all;
  }

  static List<Technology> shownBy(Collection<String> signs) {
    return ALL.stream()
        .filter(technology -> signs.stream().anyMatch(technology::isShownBy))
        .toList();
  }

  static List<String> signs(BuildUnit buildUnit) {
    return buildUnit.dependencies.stream().map(name -> buildUnit.family + ":" + name).toList();
  }

  static boolean serves(BuildUnit buildUnit) {
    return shownBy(signs(buildUnit)).stream().anyMatch(technology -> technology.kind == Kind.WEB);
  }

  /** Those that a description names. */
  public static List<Technology> namedIn(String text) {
    return ALL.stream().filter(technology -> names(text, technology.name)).toList();
  }

  /** What to search skills by: the frameworks and services, then the languages. */
  public static List<String> keywords(List<Technology> technologies) {
    return technologies.stream()
        .filter(each -> each.kind != Kind.LOGGING)
        .sorted(Comparator.comparing(each -> each.kind == Kind.LANGUAGE))
        .map(Technology::name)
        .distinct()
        .toList();
  }

  private static boolean names(String text, String name) {
    String spelling = name.equals("PostgreSQL") ? "Postgres(?:QL)?" : Pattern.quote(name);
    String word = "(?<![\\w.])" + spelling + "(?![\\w+#])";
    if (!Pattern.compile("(?i)" + word).matcher(text).find()) {
      return false;
    }
    boolean capitalised = FILE.strings("capitalised").contains(name);
    List<String> companions = FILE.section("beside").strings(name);
    // A name alone, as in the answer to "Framework?", is no plain word.
    return (!capitalised && companions.isEmpty())
        || text.strip().equalsIgnoreCase(name)
        || (capitalised && Pattern.compile(word).matcher(text).find())
        || companions.stream().anyMatch(companion -> names(text, companion));
  }
}
