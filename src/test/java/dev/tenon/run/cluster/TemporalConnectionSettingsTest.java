package dev.tenon.run.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TemporalConnectionSettingsTest {
  @Test
  void aWorkerIsToldToUseTlsToo() {
    var address =
        new TemporalConnectionSettings(
            "localhost:7233", "default", "tenon", true, "/ca.pem", null, null);
    assertThat(address.workerCommand(""))
        .isEqualTo("tenon worker --temporal localhost:7233 --tls --tls-ca FILE --agent NAME");
  }
}
