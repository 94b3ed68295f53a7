package dev.tenon.discovery.design;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.discovery.design.SystemArchitecture.Call;
import dev.tenon.discovery.design.SystemArchitecture.Kind;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real Mermaid, as {@code scripts/test --all} pins and installs it, reads what Tenon draws. */
@NeedsTools
class MermaidTest {
  private static final List<String> HOSTILE =
      List.of(
          "end",
          "a \"quoted\" [box] {x} (y) |z|",
          "a; b: c # d %% e",
          "%%{init: {'theme': 'dark'}}%%",
          "<script>alert(1)</script> &amp; #35;",
          "go direction TB now",
          "`code` **bold** \\",
          "one\ntwo\n```",
          "A --> B ->> C ::: d",
          "style x:#f00;",
          "classDef a fill:#fff;",
          "wrap: title",
          "accTitle: x",
          "- item",
          "1. first",
          "[*] <<fork>> note left of",
          "日本語 🙂 ß",
          "$$x$$ @{ a }",
          "state",
          "as",
          "click n0 call x()",
          "--",
          "");

  @TempDir Path dir;

  private List<Json> parse(List<String> diagrams) {
    Path input = dir.resolve("diagrams.json");
    FileOperations.write(
        input,
        new Json()
            .put(
                "diagrams",
                diagrams.stream()
                    .map(text -> text.replaceAll("^```mermaid\n|\n```\\s*$", ""))
                    .toList())
            .toString());
    String command =
        Stream.of(Path.of("target/mermaid"), Path.of("src/test/mermaid/parse.mjs"), input)
            .map(path -> SafeNames.shellQuote(path.toAbsolutePath().toString()))
            .collect(joining(" "));
    return Json.parse(
            Sandbox.folder(dir).sh("set -- " + command + "; cd \"$1\" && node \"$2\" \"$3\""))
        .orElseThrow()
        .objects("results");
  }

  private static List<String> drawings(String text) {
    var flow =
        new SystemArchitecture.Scenario(
            text,
            List.of(
                new Call("PERSON", "end", text),
                new Call("end", "end", text),
                new Call("end", "STORE", text),
                new Call("CONTAINER", "EXTERNAL", text)));
    var diagrams =
        new DesignDiagramRenderer(
            text,
            new SystemArchitecture(
                "",
                "",
                Stream.of(Kind.values())
                    .map(
                        kind ->
                            new SystemArchitecture.Element(
                                kind.name(), text, kind, kind == Kind.STORE ? text : null))
                    .toList(),
                List.of(
                    new SystemArchitecture.Component(
                        "end",
                        text,
                        "CONTAINER",
                        "",
                        List.of(),
                        List.of(),
                        SystemArchitecture.Priority.P1)),
                flow.steps(),
                List.of(flow),
                null));
    return List.of(
        diagrams.contextDiagram(),
        diagrams.containerDiagram(),
        diagrams.componentDiagram(),
        diagrams.sequenceDiagram(flow),
        DesignDiagramRenderer.stateDiagram(
            new DesignDetails.StateMachine(
                text,
                text,
                List.of(new DesignDetails.Transition(text, "other", text, null, null)))),
        DesignDiagramRenderer.entityDiagram(
            List.of(
                new DesignDetails.Entity(
                    text,
                    List.of(),
                    Stream.of(DesignDetails.Cardinality.values())
                        .map(kind -> new DesignDetails.Relation("other", kind, text))
                        .toList()),
                new DesignDetails.Entity("other", List.of(), null))));
  }

  @Test
  void everyDiagramOfADesignParsesAndKeepsItsLabels() {
    List<String> diagrams = HOSTILE.stream().flatMap(text -> drawings(text).stream()).toList();
    List<Json> results = parse(diagrams);
    assertThat(results).hasSameSizeAs(diagrams);
    for (int at = 0; at < diagrams.size(); at++) {
      String text = HOSTILE.get(at / drawings("").size());
      assertThat(results.get(at).string("error")).as(diagrams.get(at)).isEmpty();
      assertThat(results.get(at).strings("labels"))
          .as(diagrams.get(at))
          .filteredOn((text.isEmpty() ? "\u00A0" : Strings.oneLine(text))::equals)
          .hasSizeGreaterThan(1);
    }
  }

  @Test
  void theGraphOfAPlanParsesAndKeepsItsLabels() {
    List<String> titles =
        HOSTILE.stream().map(Strings::oneLine).filter(title -> !title.isEmpty()).toList();
    Sandbox repo =
        Sandbox.init(dir)
            .plan(
                IntStream.range(0, titles.size())
                    .mapToObj(
                        at ->
                            "- [ ] T"
                                + (at + 1)
                                + " Do "
                                + titles.get(at)
                                + "\n"
                                + (at % 2 == 0 ? "" : "  - needs: T" + at + "\n"))
                    .toArray(String[]::new));
    Json result = parse(List.of(repo.tenon("graph", "--mermaid").exits(0).out())).get(0);
    assertThat(result.string("error")).isEmpty();
    assertThat(result.strings("labels"))
        .filteredOn(label -> !label.isEmpty())
        .hasSameSizeAs(titles)
        .anyMatch(label -> label.endsWith("go direction TB now"))
        .anyMatch(label -> label.endsWith("{x} (y) |z|"));
  }

  @Test
  void theParserRefusesTheSameDiagramsUnescaped() {
    List<String> raw =
        drawings("LABEL").stream()
            .map(diagram -> diagram.replace("LABEL", "a\"]; b\n--> {"))
            .toList();
    assertThat(parse(raw)).hasSameSizeAs(raw).allMatch(result -> !result.string("error").isEmpty());
  }
}
