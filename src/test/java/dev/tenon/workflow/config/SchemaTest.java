package dev.tenon.workflow.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.tenon.agent.Client;
import dev.tenon.agent.Product;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Yaml;
import dev.tenon.os.YamlEdit;
import dev.tenon.project.config.Config;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SchemaTest {
  private static final String NAMED = "agents: { NAME: {} }\nroles: { NAME: {} }\n";

  private static List<Setting> settings() {
    return Setting.root().leaves(section -> List.of(Setting.ANY)).toList();
  }

  private static String with(Setting setting, Object value) {
    return YamlEdit.set(NAMED, "c", setting.path(), value);
  }

  private static Config read(String text) {
    return Config.read(Yaml.parse(text, "c", 1));
  }

  private static List<String> complaints(Object config) {
    var mapper = new JsonMapper();
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
        .getSchema(mapper.readTree(Setting.schemaText()))
        .validate(mapper.<JsonNode>valueToTree(config))
        .stream()
        .map(Object::toString)
        .toList();
  }

  private static Object load(String yaml) {
    return new Load(LoadSettings.builder().build()).loadFromString(yaml);
  }

  @Test
  void itHasExactlyTheKeysThatTheCodeReads() {
    Yaml yaml = Yaml.parse(NAMED, "c", 1);
    assertThat(Config.read(yaml).unknownKeys()).isEmpty();
    assertThat(settings().stream().map(Setting::key))
        .containsExactlyInAnyOrderElementsOf(yaml.askedKeys());
  }

  @Test
  void itsDefaultsAreTheCodes() {
    for (Setting setting : settings()) {
      assertThat(setting.schema().string("description")).as(setting.key()).endsWith(".");
      Object value = setting.schema().raw("default");
      if (value != null) {
        assertThat(read(with(setting, value))).as(setting.key()).isEqualTo(read(NAMED));
      }
    }
  }

  @Test
  void itsTypesAndChoicesAreTheCodes() {
    for (Setting setting : settings()) {
      for (String choice : setting.schema().strings("enum")) {
        assertThat(read(with(setting, choice)).unknownKeys()).isEmpty();
      }
      if (!setting.is("string")) {
        assertThatThrownBy(() -> read(with(setting, "word")))
            .as(setting.key())
            .isInstanceOf(InputException.class);
      }
      ThrowingCallable list = () -> read(with(setting, List.of("a", "b")));
      if (setting.is("array")) {
        assertThatCode(list).as(setting.key()).doesNotThrowAnyException();
      } else {
        assertThatThrownBy(list).as(setting.key()).isInstanceOf(InputException.class);
      }
    }
    assertThat(Setting.named("agents.x.like").schema().strings("enum"))
        .isEqualTo(Product.ALL.stream().map(Product::program).toList())
        .isEqualTo(Setting.named("agents.x.events").schema().strings("enum"))
        .isSubsetOf(Client.names());
  }

  @Test
  void aValidatorAcceptsTheManualsExamplesAndFindsASlip() {
    for (String page : List.of("config", "agents")) {
      String text = Disk.read(Path.of("docs", page + ".md")).orElseThrow();
      String example = text.split("```yaml\n", 2)[1].split("```", 2)[0];
      assertThat(complaints(load(example))).isEmpty();
    }
    assertThat(complaints(load("jbos: 2\nchecks: { weak: never }"))).hasSize(2);
  }
}
