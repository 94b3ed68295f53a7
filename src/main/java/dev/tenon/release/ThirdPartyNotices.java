package dev.tenon.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Writes a release's third-party notices, based on the jars that it contains and on their POMs. */
public final class ThirdPartyNotices {
  private static final Pattern LEGAL_FILE =
      Pattern.compile("(?i)(.*/)?([^/.]*(licen[cs]e|notice)(\\.txt|\\.md)?|about\\.html)");
  private static final Pattern LEGAL_COMMENT = Pattern.compile("(?s)/\\*! Bundled license.*?\\*/");
  private static final String INTRODUCTION =
      """
      Tenon comes with the libraries below, unchanged. Each is listed with its licence, its home
      page, and the numbers of the texts further down that apply to it. Where a library offers a
      choice of licences, Tenon takes the first. The source code of each Java library is at its home
      page, and in Maven Central under the name given here.
      """;

  private final Path checkout;
  private final StringBuilder list = new StringBuilder();
  // Many libraries have the same licence text, so each text gets a number and is printed once.
  private final Map<String, Integer> texts = new LinkedHashMap<>();

  private record Library(
      String group, String name, String version, String url, List<String> terms) {
    static Library of(String line) {
      List<String> cells = List.of(line.split("\t"));
      String[] id = cells.get(0).split(":");
      return new Library(id[0], id[1], id[2], cells.get(1), cells.subList(2, cells.size()));
    }

    String jar() {
      return name + "-" + version + ".jar";
    }
  }

  private ThirdPartyNotices(Path checkout) {
    this.checkout = checkout;
  }

  /**
   * The arguments are the checkout, Maven's list of libraries, the folder of jars and the file to
   * write.
   */
  public static void main(String[] arguments) throws IOException {
    FileOperations.write(
        Path.of(arguments[3]),
        render(
            Path.of(arguments[0]), Files.readString(Path.of(arguments[1])), Path.of(arguments[2])));
  }

  static String render(Path checkout, String listed, Path jars) throws IOException {
    var notices = new ThirdPartyNotices(checkout);
    List<Library> libraries = listed.lines().filter(l -> !l.isBlank()).map(Library::of).toList();
    for (Path jar : FileOperations.list(jars)) {
      notices.add(
          libraries.stream()
              .filter(library -> jar.endsWith(library.jar()))
              .findFirst()
              .orElseThrow(() -> unknown(jar, "no POM lists it", "build again")),
          jar);
    }
    notices.addMermaid();
    var text = new StringBuilder(INTRODUCTION).append(notices.list);
    notices.texts.forEach(
        (body, number) ->
            text.append("\n" + "=".repeat(79) + "\nText " + number + "\n\n" + body + "\n"));
    return text.toString();
  }

  private void add(Library library, Path jar) throws IOException {
    var found = new ArrayList<String>();
    boolean hasLicence = false;
    try (var zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        if (LEGAL_FILE.matcher(entry.getName()).matches()) {
          found.add(new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
          hasLicence |= entry.getName().matches("(?i)(.*/)?licen[cs]e(\\.\\w+)?");
        }
      }
    }
    if (!hasLicence) {
      found.add(
          0,
          fallbackLicence(library)
              .orElseThrow(
                  () ->
                      unknown(
                          jar,
                          "it does not contain the text of its licence, " + library.terms,
                          "add its group to src/dist/licenses/holders.txt")));
    }
    addEntry(
        library.group + ":" + library.name + ":" + library.version,
        String.join(" or ", library.terms),
        library.url,
        found);
  }

  /** Returns the licence text for a library whose jar contains none. */
  private Optional<String> fallbackLicence(Library library) throws IOException {
    for (String line : readLicenceFile("holders").lines().toList()) {
      String[] cells = line.split(" ", 3);
      if (cells[0].equals(library.group)) {
        return Optional.of(cells[2] + "\n\n" + readLicenceFile(cells[1]));
      }
    }
    String name = library.terms.isEmpty() ? "" : library.terms.get(0);
    if (name.matches(".*Apache.*2\\.0")) {
      return Optional.of(Files.readString(checkout.resolve("LICENSE")));
    }
    if (name.matches(".*(EPL|Eclipse Public).*2\\.0")) {
      return Optional.of(readLicenceFile("EPL-2.0"));
    }
    return name.equals("MIT-0") ? Optional.of("MIT-0 asks for no notice.") : Optional.empty();
  }

  private void addMermaid() throws IOException {
    Path folder = checkout.resolve("target/front-end/node_modules/@mermaid-js/tiny");
    Json about = Json.parse(Files.readString(folder.resolve("package.json"))).orElseThrow();
    var found = new ArrayList<>(List.of(Files.readString(folder.resolve("LICENSE"))));
    LEGAL_COMMENT
        .matcher(Files.readString(folder.resolve("dist/mermaid.tiny.js")))
        .results()
        .map(MatchResult::group)
        .forEach(found::add);
    addEntry(
        about.string("name") + " " + about.string("version") + ", inside tenon.jar",
        about.string("license"),
        about.object("repository").string("url"),
        found);
  }

  private void addEntry(String name, String licence, String url, List<String> found) {
    List<Integer> numbers =
        found.stream()
            .map(text -> text.replace("\r", "").stripTrailing())
            .map(text -> texts.computeIfAbsent(text, unused -> texts.size() + 1))
            .toList();
    list.append("\n" + name + "\n  " + licence + "\n  " + url + "\n  Texts " + numbers + "\n");
  }

  private String readLicenceFile(String name) throws IOException {
    return Files.readString(checkout.resolve("src/dist/licenses/" + name + ".txt"));
  }

  private static IllegalStateException unknown(Path jar, String cause, String remedy) {
    return new IllegalStateException(jar + ": " + cause + "\nhint: " + remedy);
  }
}
