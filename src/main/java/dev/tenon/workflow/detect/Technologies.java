package dev.tenon.workflow.detect;

import dev.tenon.os.Disk;
import dev.tenon.os.Yaml;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Frameworks, databases and the like, as {@code technologies.yaml} knows them by their packages.
 */
public final class Technologies {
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

  private static final List<Technology> ALL = load();

  private Technologies() {}

  private static List<Technology> load() {
    Yaml yaml = Yaml.parse(Disk.resource("technologies.yaml"), "technologies.yaml", 1);
    var all = new ArrayList<Technology>();
    for (Kind kind : Kind.values()) {
      Yaml section = yaml.section(kind.name().toLowerCase(Locale.ROOT));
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

  static List<String> signs(Part part) {
    return part.dependencies.stream().map(name -> part.family + ":" + name).toList();
  }

  static boolean serves(Part part) {
    return shownBy(signs(part)).stream().anyMatch(technology -> technology.kind == Kind.WEB);
  }

  /** Those that a description names. Case counts for the names that are also plain words. */
  public static List<Technology> namedIn(String text) {
    return ALL.stream()
        .filter(
            technology -> {
              String name =
                  technology.name.equals("PostgreSQL")
                      ? "Postgres(?:QL)?"
                      : Pattern.quote(technology.name);
              String loose =
                  technology.name.matches(
                          "Go|C|Express|Echo|Gin|React|Swift|Dart|Rocket|Fiber|Click|Stripe")
                      ? ""
                      : "(?i)";
              return Pattern.compile(loose + "(?<![\\w.])" + name + "(?![\\w+#])")
                  .matcher(text)
                  .find();
            })
        .toList();
  }
}
