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
 * The languages, frameworks, databases and other technologies that {@code technologies.yaml} lists,
 * with the packages that indicate each of them.
 */
public final class TechnologyCatalog {
  /** A technology's role in a stack. Each kind has a section in {@code technologies.yaml}. */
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

  /**
   * A known technology.
   *
   * @param signs what indicates that a project uses it, each in the form {@code family:package}; a
   *     sign that ends in {@code *} matches by prefix
   */
  public record Technology(Kind kind, String name, List<String> signs) {
    boolean isIndicatedBy(String sign) {
      return signs.stream()
          .anyMatch(
              own ->
                  own.endsWith("*")
                      ? sign.startsWith(own.substring(0, own.length() - 1))
                      : own.equals(sign));
    }
  }

  private static final Yaml FILE =
      Yaml.parse(FileOperations.readResource("technologies.yaml"), "technologies.yaml", 1);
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

  static List<Technology> indicatedBy(Collection<String> signs) {
    return ALL.stream()
        .filter(technology -> signs.stream().anyMatch(technology::isIndicatedBy))
        .toList();
  }

  static List<String> signs(BuildUnit buildUnit) {
    return buildUnit.dependencies.stream().map(name -> buildUnit.family + ":" + name).toList();
  }

  static boolean usesWebFramework(BuildUnit buildUnit) {
    return indicatedBy(signs(buildUnit)).stream()
        .anyMatch(technology -> technology.kind == Kind.WEB);
  }

  /** Returns the technologies that a text mentions by name. */
  public static List<Technology> mentionedIn(String text) {
    return ALL.stream().filter(technology -> mentions(text, technology.name)).toList();
  }

  /** Returns keywords for a skill search: the frameworks and services first, then the languages. */
  public static List<String> keywords(List<Technology> technologies) {
    return technologies.stream()
        .filter(each -> each.kind != Kind.LOGGING)
        .sorted(Comparator.comparing(each -> each.kind == Kind.LANGUAGE))
        .map(Technology::name)
        .distinct()
        .toList();
  }

  private static boolean mentions(String text, String name) {
    String spelling = name.equals("PostgreSQL") ? "Postgres(?:QL)?" : Pattern.quote(name);
    String word = "(?<![\\w.])" + spelling + "(?![\\w+#])";
    if (!Pattern.compile("(?i)" + word).matcher(text).find()) {
      return false;
    }
    boolean capitalised = FILE.strings("capitalised").contains(name);
    List<String> companions = FILE.section("beside").strings(name);
    // Some names are also ordinary words. Such a name counts if it is the whole text (as in an
    // answer to "Framework?"), is capitalised, or appears with a related technology.
    return (!capitalised && companions.isEmpty())
        || text.strip().equalsIgnoreCase(name)
        || (capitalised && Pattern.compile(word).matcher(text).find())
        || companions.stream().anyMatch(companion -> mentions(text, companion));
  }
}
